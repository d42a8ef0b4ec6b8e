import { Router, type RequestHandler } from 'express';
import {
  builtFolder,
  escape,
  readCompressed,
  sendCompressed,
  unguardedMerchantRoutes,
  type MerchantApi,
} from '../../core/index.js';
import { sessionRoutes, type DeskParts } from './session.js';

const BUILT_FOLDER = builtFolder('desk');

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self' data:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

/** Replaces what the host application has set for its own pages. */
const keepApart: RequestHandler = (_request, response, next) => {
  response.removeHeader('Access-Control-Allow-Origin');
  response.set({
    'Content-Security-Policy': POLICY,
    'X-Frame-Options': 'DENY',
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Cross-Origin-Resource-Policy': 'same-origin',
    'Referrer-Policy': 'same-origin',
  });
  next();
};

/** Its links name no origin, so that a desk opened under the wrong name still loads, and can say so. */
function shell(publicUrl: string): string {
  const path = escape(new URL(`${publicUrl}/desk`).pathname);
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="robots" content="noindex">
<title>Order desk</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${path}/desk.css">
<script type="module" src="${path}/desk.js"></script>
<payflow-desk></payflow-desk>
<noscript>The desk needs JavaScript.</noscript>
</html>`;
}

function builtFile(name: string): RequestHandler {
  return async (request, response) => {
    const file = await readCompressed(BUILT_FOLDER, name);
    // Asked about at each page load, so that an upgrade shows at once.
    sendCompressed(request, response.type(name).set('Cache-Control', 'no-cache'), file);
  };
}

/** All that is under `/desk`: the page, signing in, and the merchant routes behind that. */
export function deskRoutes(
  parts: DeskParts,
  password: string,
  api: MerchantApi,
  reportRoutes: Router,
): Router {
  const page = shell(parts.settings.publicUrl);
  return Router()
    .use(keepApart)
    .get('/', (_request, response) => void response.type('html').send(page))
    .get('/desk.js', builtFile('desk.js'))
    .get('/desk.css', builtFile('desk.css'))
    .use(sessionRoutes(parts, password))
    .use(unguardedMerchantRoutes(api), reportRoutes);
}
