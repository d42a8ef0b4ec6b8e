import { escape } from '../core/http/page.js';
import { PINNED_FOLDER, pinRelease } from '../core/http/widget/versions.js';
import { settingsSchema } from '../core/settings-schema.js';
import { readEnvironment } from './environment.js';

/** Prints the tag alone on standard output, so that a deploy script can put it in a template. */
export async function pin(): Promise<void> {
  const url = settingsSchema.shape.publicUrl.safeParse(readEnvironment().PAYFLOW_PUBLIC_URL).data;
  if (!url) {
    throw new Error(
      'Set PAYFLOW_PUBLIC_URL to where buyers reach the server, such as https://shop.example/payflow',
    );
  }
  const { name, integrity } = await pinRelease();
  console.log(
    `<script src="${escape(url)}/${name}" integrity="${integrity}" crossorigin="anonymous" async></script>`,
  );
  console.error(
    `Kept this version in ${PINNED_FOLDER}/. Deploy that folder with the server, and the tag outlasts upgrades.`,
  );
}
