import { resolve } from 'node:path';
import { Router, type Request, type Response } from 'express';
import { PayflowCheckoutError } from '../../errors.js';
import { widgetTexts } from '../../languages.js';
import type { Log } from '../../log.js';
import { sendCompressed, type CompressedFile } from './compressed-file.js';
import { PINNED_FOLDER, currentRelease, readPinned } from './versions.js';

const VERSIONED_NAME = /^\/((?:widget|review|form|price)\.[\da-f]{16}\.js)$/;

const CACHING = {
  /** Asked about at each page load, so that an upgrade shows at once. */
  plain: 'no-cache',
  versioned: 'public, max-age=31536000, immutable',
  /** Any script can use the texts of any version: its own English fills the gaps. */
  texts: 'public, max-age=3600',
  /** The right file may yet be deployed. */
  missing: 'no-store',
};

function send(
  request: Request,
  response: Response,
  file: CompressedFile,
  caching: keyof typeof CACHING,
): void {
  response.type(caching === 'texts' ? 'json' : 'js').set({
    'Cache-Control': CACHING[caching],
    'X-Content-Type-Options': 'nosniff',
    'Access-Control-Allow-Origin': '*',
    // Helmet's default would keep the script from loading on another origin.
    'Cross-Origin-Resource-Policy': 'cross-origin',
  });
  sendCompressed(request, response, file);
}

/** Serves the widget's script, its parts and texts to pages on any origin. */
export function widgetFiles(log: Log): Router {
  const router = Router();
  let isPinChecked = false;

  router.get('/widget.js', async (request, response) => {
    send(request, response, (await currentRelease()).script, 'plain');
  });

  router.get('/locales/:tag', async (request, response) => {
    const name = `${widgetTexts(request.params.tag).lang}.json`;
    const file = (await currentRelease()).others.get(name);
    if (!file) throw new Error(`The package has no ${name}. Build or install it again`);
    send(request, response, file, 'texts');
  });

  router.get(VERSIONED_NAME, async (request, response) => {
    const name = request.path.slice(1);
    const { script, scriptName, others } = await currentRelease();
    const where = { file: name, folder: resolve(PINNED_FOLDER), page: request.headers.referer };
    if (name === scriptName && !isPinChecked) {
      isPinChecked = true;
      if (!(await readPinned(name)))
        log.warn(where, 'an upgrade will lose this pinned widget: run "payflow-checkout pin"');
    }

    const file = name === scriptName ? script : (others.get(name) ?? (await readPinned(name)));
    if (file) {
      send(request, response, file, 'versioned');
    } else if (name.startsWith('widget.')) {
      log.error(where, 'a page is pinned to a missing widget: restore the file or renew the tag');
      // This saves the button of a tag that has no integrity hash, or lists the new one too.
      send(request, response, script, 'missing');
    } else {
      // Another version's part might not fit the script, which can tell that this one is missing.
      response.set('Cache-Control', CACHING.missing);
      throw new PayflowCheckoutError('not_found', `${name} belongs to another version`);
    }
  });

  return router;
}
