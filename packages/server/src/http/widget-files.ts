import { fileURLToPath } from 'node:url';
import express, { type RequestHandler } from 'express';

// The same folder from `src/http` and from `dist/http`.
const PUBLIC = fileURLToPath(new URL('../../dist/public', import.meta.url));

/** Serves the built widget to pages on any origin. */
export function widgetFiles(): RequestHandler {
  return express.static(PUBLIC, {
    index: false,
    redirect: false,
    setHeaders(response) {
      response.setHeader('Cache-Control', 'no-cache');
      response.setHeader('Access-Control-Allow-Origin', '*');
      // Helmet's default would keep the script from loading on another origin.
      response.setHeader('Cross-Origin-Resource-Policy', 'cross-origin');
    },
  });
}
