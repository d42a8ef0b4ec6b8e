import { gzipSync } from 'node:zlib';
import { startBrowser, startShop } from './browser.js';
import { bundle, installPeers, PEERS } from './bundles.js';
import { times } from './figures.js';
import { startBackend, startGateway } from './processes.js';

const kB = (bytes) => `${(bytes / 1000).toFixed(1)} kB`;
const gzipped = (content) => gzipSync(content, { level: 9 }).length;

/** What a first visit fetches, the page aside, until the button shows and the network is quiet. */
async function download(browser, url) {
  const page = await browser.newPage();
  const requests = [];
  page.on('request', (request) => request.isNavigationRequest() || requests.push(request));
  await page.goto(url, { waitUntil: 'networkidle' });
  await page.getByRole('button', { name: 'PayPal', disabled: false }).waitFor();
  let [bytes, sent] = [0, 0];
  for (const request of requests) {
    const response = await request.response();
    bytes += gzipped(await response.body());
    sent += Number(response.headers()['content-length']);
  }
  const count = `${requests.length} request${requests.length === 1 ? '' : 's'}`;
  return { bytes, text: `${kB(bytes)} in ${count} (${kB(sent)} as sent, in brotli)` };
}

export async function measure() {
  installPeers();
  const backend = await startBackend(await startGateway());
  const shop = await startShop((path) => ({
    body: `<script src="${backend.url}/widget.js" async></script>
      <payflow-checkout sku="mug" lang="${path.slice(1)}"></payflow-checkout>`,
  }));
  const browser = await startBrowser();
  const [english, german] = [
    await download(browser, `${shop}/en`),
    await download(browser, `${shop}/de`),
  ];

  const rows = [];
  for (const [entry, name] of [
    ['lit', 'A bare Lit button'],
    ['braintree', `braintree-web ${PEERS['braintree-web']}, client and PayPal`],
    ['adyen', `Adyen Web ${PEERS['@adyen/adyen-web']}, core and PayPal`],
  ]) {
    const bytes = gzipped(await bundle(entry));
    rows.push([
      'Bytes to show a button, gzipped',
      english.text,
      `${name}: ${kB(bytes)} in one script`,
      times(english.bytes, bytes),
      'At most 12 kB, in one request',
    ]);
  }
  return [...rows, ['The same in German', german.text, '', '', '']];
}
