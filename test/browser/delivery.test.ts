import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { brotliCompressSync, gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, it, onTestFinished } from 'vitest';
import { emptyFolder, spawnCommand } from '../support/command.js';
import { startShop } from '../support/shop.js';
import { openShop, pay, visitShop } from './journey.fixture.js';

const REVIEWED = '<payflow-checkout sku="mug" user-action="continue"></payflow-checkout>';
const [OLD_SCRIPT, OLD_PANEL] = ['widget.0123456789abcdef.js', 'review.0123456789abcdef.js'];

const integrityOf = (code, hash = 'sha384') =>
  `${hash}-${createHash(hash).update(code).digest('base64')}`;

/** Notes what reaches the backend, since a browser's own tools leave preflights out. */
async function visitWatched(options, open = visitShop) {
  const requests = [];
  function watch(request, _response, next) {
    requests.push(`${request.method} ${request.path.replace(/chk_[\w-]+/, ':id')}`);
    next();
  }
  const visit = await open({ ...options, backendOptions: { middleware: [watch] } });
  return { ...visit, requests };
}

function keep(name, code) {
  writeFileSync(join('pinned-widgets', `${name}.br`), brotliCompressSync(code));
  writeFileSync(join('pinned-widgets', `${name}.gz`), gzipSync(code));
}

/** Turns what `pin` has kept into an earlier version, which is how an upgrade leaves things. */
function age(tag) {
  const [panelName, scriptName] = readdirSync('pinned-widgets')
    .filter((file) => /^(review|widget)\..*\.gz$/.test(file))
    .map((file) => file.slice(0, -3))
    .sort();
  const [panel, script] = [panelName, scriptName].map((name) =>
    gunzipSync(readFileSync(join('pinned-widgets', `${name}.gz`))).toString(),
  );
  const oldPanel = `window.oldPanel = true;${panel}`;
  const oldScript = `window.oldScript = true;${script}`
    .replace(panelName.split('.')[1], OLD_PANEL.split('.')[1])
    .replace(integrityOf(panel, 'sha256'), integrityOf(oldPanel, 'sha256'));
  keep(OLD_PANEL, oldPanel);
  keep(OLD_SCRIPT, oldScript);
  return tag.replace(scriptName, OLD_SCRIPT).replace(integrityOf(script), integrityOf(oldScript));
}

/** A shop whose merchant has run `pin` in the backend's working folder. */
async function visitPinned() {
  const visit = await visitWatched({}, openShop);
  const [before, cwd] = [process.cwd(), await emptyFolder()];
  process.chdir(cwd);
  onTestFinished(() => process.chdir(before));
  const env = { PAYFLOW_PUBLIC_URL: visit.backend.url };
  const { stdout: tag } = await spawnCommand(['pin'], { cwd, env }).ended;
  async function open(script, headers) {
    visit.shop.serve(script + REVIEWED, headers);
    await visit.page.goto(visit.shop.origin);
  }
  return { ...visit, tag, open };
}

async function payAfterReview(visit) {
  await pay(visit, await visit.openPopup());
  await visit.page.locator('[part=confirm]').click();
  await visit.reported('success');
  expect(visit.charges()).toEqual(['12.50 USD']);
}

describe('a pinned tag', () => {
  it('pays with the default endpoint under a nonce policy, and is fetched once', async () => {
    const visit = await visitPinned();
    const policy = { 'Content-Security-Policy': "script-src 'nonce-shop'" };
    const tag = visit.tag.replace('<script', '<script nonce="shop"');
    await visit.open(tag, policy);
    await visit.open(tag, policy);
    await payAfterReview(visit);
    expect(visit.requests.filter((line) => /\.\w{16}\.js/.test(line))).toEqual([
      expect.stringContaining('/widget.'),
      expect.stringContaining('/review.'),
    ]);
    expect(visit.backend.logs.filter(({ file }) => file)).toEqual([]);
  });

  it('keeps its own script and panel after an upgrade', async () => {
    const visit = await visitPinned();
    await visit.open(age(visit.tag));
    await payAfterReview(visit);
    expect(await visit.page.evaluate(() => [window.oldScript, window.oldPanel])).toEqual([
      true,
      true,
    ]);
  });

  it('runs no script or panel but the ones that were pinned', async () => {
    const visit = await visitPinned();
    const tag = age(visit.tag);
    keep(OLD_PANEL, 'window.changed = true; export function renderPanel() {}');
    await visit.open(tag);
    await pay(visit, await visit.openPopup());
    await visit.action('Review your order').waitFor();
    expect(await visit.page.evaluate(() => window.changed)).toBeUndefined();

    rmSync('pinned-widgets', { recursive: true });
    const lost = tag.replace(OLD_SCRIPT, 'widget.fedcba9876543210.js');
    const isDefined = () => visit.page.evaluate(() => !!customElements.get('payflow-checkout'));
    await visit.open(lost);
    expect(await isDefined()).toBe(false);
    await visit.open(lost.replace(/integrity="\S+/, ''));
    expect(await isDefined()).toBe(true);
  });

  it('needs the public URL', async () => {
    const cwd = await emptyFolder();
    expect(await spawnCommand(['pin'], { cwd }).ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('Set PAYFLOW_PUBLIC_URL'),
    });
    expect(readdirSync(cwd)).toEqual([]);
  });
});

describe('a CORS preflight', () => {
  const preflights = ({ requests }) => requests.filter((line) => line.startsWith('OPTIONS'));

  it('is needed by no step of a checkout from another site', async () => {
    const visit = await visitWatched({ body: REVIEWED });
    await visit.openPopup();
    await visit.shows('Finish your payment');
    await visit.action('Cancel').click();
    await visit.reported('cancel');
    await pay(visit, await visit.openPopup());
    await visit.page.locator('[part=confirm]').click();
    await visit.reported('cancel', 'success');
    expect(visit.requests).toEqual(
      expect.arrayContaining(
        ['', '/:id/cancel', '/:id/confirm'].map((to) => `POST /checkouts${to}`),
      ),
    );
    expect(preflights(visit)).toEqual([]);

    // A request that does need one shows that it would have been seen.
    await visit.page.evaluate(async (url) => {
      const headers = { 'Content-Type': 'application/json' };
      await fetch(`${url}/checkouts`, { method: 'POST', headers, body: '{}' });
    }, visit.backend.url);
    expect(preflights(visit)).toEqual(['OPTIONS /checkouts']);
  });

  it('is not what keeps a site that is not allowed from starting or ending a checkout', async () => {
    const visit = await visitWatched();
    const popup = await visit.openPopup();
    await visit.shows('Finish your payment');
    const { data } = await visit.backend.payflow.checkouts.list();
    const other = await startShop();
    onTestFinished(() => other.close());
    const page = await visit.context.newPage();
    await page.goto(other.origin);

    const order = JSON.stringify({ pageUrl: visit.shop.origin, items: [{ sku: 'mug' }] });
    for (const [path, body] of [
      ['', order],
      [`/${data[0].id}/confirm`, '{}'],
      [`/${data[0].id}/cancel`, '{}'],
    ]) {
      // With no referrer, the browser gives the origin as "null".
      for (const referrerPolicy of ['origin', 'no-referrer']) {
        const url = `${visit.backend.url}/checkouts${path}`;
        const init = { method: 'POST', mode: 'no-cors', body, referrerPolicy };
        const [response] = await Promise.all([
          page.waitForResponse(url),
          page.evaluate(([url, init]) => void fetch(url, init).catch(() => {}), [url, init]),
        ]);
        expect(response.status(), `${path} ${referrerPolicy}`).toBe(403);
      }
    }
    expect(preflights(visit)).toEqual([]);
    expect(visit.calls('set')).toHaveLength(1);
    await pay(visit, popup);
    await visit.reported('success');
  });
});
