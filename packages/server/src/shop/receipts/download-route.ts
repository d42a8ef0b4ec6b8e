import { basename } from 'node:path';
import type { RequestHandler, Response } from 'express';
import { DeadEndError, quote, type Core } from '../../core/index.js';
import type { Sheets } from '../sheets/sheets.js';
import { resolveDownload } from './download-path.js';
import { downloadsOf } from './downloads.js';

/** How Express reports a file that it did not send. */
type SendError = Error & { code?: string; status?: number; headers?: Record<string, string> };

/** Streams a file, or the range that is asked for. Rejects only if no headers have been sent yet. */
function sendFile(response: Response, path: string, name: string): Promise<void> {
  const options = {
    // The folder of files may itself lie in a hidden one.
    dotfiles: 'allow',
    // Compression by the host application or a proxy would shift the ranges.
    headers: { 'Cache-Control': 'no-store, no-transform' },
  } as const;
  return new Promise((resolve, reject) => {
    response.download(path, name, options, (error?: SendError) => {
      if (error?.status === 412 || error?.status === 416)
        response
          .status(error.status)
          .set(error.headers ?? {})
          .end();
      else if (error && (response.headersSent || error.code === 'ECONNABORTED')) response.destroy();
      else if (error) reject(error);
      resolve();
    });
  });
}

export function downloadRoute(
  { checkouts, settings, log }: Pick<Core, 'checkouts' | 'settings' | 'log'>,
  sheets?: Sheets,
): RequestHandler<{ id: string; sku: string }> {
  return async (request, response) => {
    const { id, sku } = request.params;
    const checkout = await checkouts.get(id);
    const download = downloadsOf(settings, sheets, checkout).find((each) => each.sku === sku);
    if (!download || !settings.files) {
      throw new DeadEndError(
        'not_found',
        'noDownload',
        checkout.status === 'paid'
          ? `This order has no download for ${quote(sku)}`
          : `Downloads are open only while an order is paid, and this one is ${checkout.status}`,
      );
    }
    try {
      const path = await resolveDownload(settings.files, download.file);
      await sendFile(response, path, basename(download.file));
    } catch (err) {
      log.error({ ...checkouts.logFields(checkout), sku, err }, 'a paid download cannot be read');
      for (const header of [
        'Content-Disposition',
        'Content-Length',
        'Content-Range',
        'Content-Type',
      ])
        response.removeHeader(header);
      throw new DeadEndError(
        'not_found',
        'noDownload',
        `The file of ${quote(sku)} cannot be read. The server's log has the cause`,
      );
    }
  };
}
