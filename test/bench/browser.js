import { once } from 'node:events';
import { createServer } from 'node:http';
import { chromium } from 'playwright-core';
import { ensureChrome } from '../../scripts/chrome.js';
import { atEnd } from './processes.js';

export async function startBrowser() {
  const browser = await chromium.launch({
    executablePath: ensureChrome(),
    args: ['--disable-gpu'],
  });
  atEnd(() => browser.close());
  return browser;
}

/** A shop on another site than the backend. `pageAt(path)` gives a page's body and headers. */
export async function startShop(pageAt) {
  const server = createServer((request, response) => {
    const { body, headers } = pageAt(request.url);
    response.writeHead(200, { 'Content-Type': 'text/html; charset=utf-8', ...headers });
    response.end(`<!doctype html><html lang="en"><link rel="icon" href="data:,">${body}</html>`);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  atEnd(() => server.close().closeAllConnections());
  return `http://localhost:${server.address().port}`;
}
