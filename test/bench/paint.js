/* global document, requestAnimationFrame */
import { startBrowser, startShop } from './browser.js';
import { bundle } from './bundles.js';
import { alternate, median, ms, times } from './figures.js';
import { startBackend, startGateway } from './processes.js';

const [ROUNDS, SLOWDOWN] = [11, 4];

/** With the rule from docs/reference/appearance.md, and text under the buttons that a shift would move. */
function pageAt(path) {
  const [, tag, count] = path.split('/');
  return {
    body: `<style>
        body { font: 16px system-ui }
        main { display: grid; grid-template-columns: repeat(4, 1fr); gap: 4px }
        ${tag}:not(:defined) { display: block; height: var(--payflow-height, 48px) }
      </style>
      <h1>Shop</h1><main>${`<${tag} sku="mug"></${tag}>`.repeat(count)}</main><p>Free returns</p>`,
  };
}

/**
 * Runs in the page. The script starts as a frame begins, and a message posted then arrives once that
 * frame is painted, so the time holds no wait for the screen's next refresh.
 */
async function runScript(code) {
  const frame = () => new Promise(requestAnimationFrame);
  let shift = 0;
  new PerformanceObserver((list) => {
    for (const { value } of list.getEntries()) shift += value;
  }).observe({ type: 'layout-shift' });
  await frame();
  await frame();

  const start = performance.now();
  document.head.append(Object.assign(document.createElement('script'), { text: code }));
  const { port1, port2 } = new MessageChannel();
  await new Promise((resolve) => {
    port1.onmessage = resolve;
    port2.postMessage('');
  });
  const time = performance.now() - start;

  for (const { shadowRoot } of document.querySelectorAll('main > *')) {
    if (!shadowRoot?.querySelector('button')?.innerText) throw new Error('A button is not drawn');
  }
  for (let frames = 0; frames < 3; frames += 1) await frame();
  return { time, shift };
}

/** In a new renderer each time, with no compiled code from an earlier one. */
async function firstVisit(browser, url, code) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  await page.goto(url);
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Emulation.setCPUThrottlingRate', { rate: SLOWDOWN });
  const result = await page.evaluate(runScript, code);
  await page.close();
  return result;
}

export async function measure() {
  const backend = await startBackend(await startGateway());
  const scripts = {
    'payflow-checkout': await (await fetch(`${backend.url}/widget.js`)).text(),
    'bare-button': await bundle('lit'),
  };
  const [browser, shop] = [await startBrowser(), await startShop(pageAt)];
  const rows = [];
  for (const count of [1, 50]) {
    const contenders = Object.entries(scripts).map(
      ([tag, code]) =>
        () =>
          firstVisit(browser, `${shop}/${tag}/${count}`, code),
    );
    await alternate(1, contenders);
    const visits = await alternate(ROUNDS, contenders);
    const [ours, lit] = visits.map((rounds) => median(rounds.map(({ time }) => time)));
    const shift = Math.max(...visits[0].map((visit) => visit.shift));
    rows.push([
      `Script start to ${count === 1 ? 'a painted button' : `${count} painted buttons`}, CPU slowed ${SLOWDOWN}×`,
      ms(ours),
      `A bare Lit button: ${ms(lit)}`,
      `${times(ours, lit)}, layout shift ${shift}`,
      'At most 1.5×, no shift',
    ]);
  }
  return rows;
}
