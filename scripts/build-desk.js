import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { fail, root } from './commands.js';
import { writeCompressed } from './precompress.js';

/**
 * Bundles the desk, with Lit inside, into the two files that the server sends.
 * @param {string} folder
 */
export async function buildDesk(folder) {
  const built = await build({
    root: join(root, 'packages', 'desk'),
    logLevel: 'warn',
    build: {
      write: false,
      target: 'es2022',
      cssCodeSplit: false,
      modulePreload: false,
      assetsInlineLimit: Infinity,
      rolldownOptions: {
        input: 'src/main.ts',
        output: { entryFileNames: 'desk.js', assetFileNames: 'desk[extname]' },
      },
    },
  });
  const outputs = [built].flat().flatMap((each) => ('output' in each ? each.output : []));
  /** @type {Record<string, string | Uint8Array>} */
  const files = { 'desk.js': '', 'desk.css': '' };
  for (const file of outputs) {
    if (!(file.fileName in files))
      fail(
        `The desk's build made ${file.fileName}, but the server sends only desk.js and desk.css.`,
      );
    files[file.fileName] = file.type === 'chunk' ? file.code : file.source;
  }
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) writeCompressed(folder, name, content);
}
