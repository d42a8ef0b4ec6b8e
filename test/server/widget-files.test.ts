import { readdirSync, readFileSync } from 'node:fs';
import { brotliDecompressSync, gunzipSync } from 'node:zlib';
import { request } from 'undici';
import { expect, it } from 'vitest';
import { stage } from '../support/stage.js';

const dist = new URL('../../packages/widget/dist/', import.meta.url);
const script = readFileSync(new URL('widget.js', dist), 'utf8');
const panel = readdirSync(dist).find((name) => name.startsWith('review.'));

/** Unlike `fetch`, this leaves the encodings and the cache headers to the test. */
async function get(url, headers = {}) {
  const { statusCode, body, ...response } = await request(url, { headers });
  return { status: statusCode, headers: response.headers, bytes: Buffer.from(await body.bytes()) };
}

it('sends each file in the smallest encoding that the client takes, and only once', async () => {
  const { url } = await stage();
  for (const [path, type, caching, content] of [
    ['widget.js', 'text/javascript', 'no-cache', script],
    [
      panel,
      'text/javascript',
      'public, max-age=31536000, immutable',
      readFileSync(new URL(panel, dist), 'utf8'),
    ],
    ['locales/de-AT', 'application/json', 'public, max-age=3600', 'Mit PayPal'],
  ]) {
    const tags = new Set();
    for (const [accepted, encoding, decode] of [
      ['gzip, deflate, br, zstd', 'br', brotliDecompressSync],
      ['gzip, br;q=0', 'gzip', gunzipSync],
      [undefined, undefined, (bytes) => bytes],
    ]) {
      const asked = { 'accept-encoding': accepted };
      const { headers, bytes } = await get(`${url}/${path}`, asked);
      expect(headers['content-encoding']).toBe(encoding);
      expect(headers['content-type']).toBe(`${type}; charset=utf-8`);
      expect(decode(bytes).toString()).toContain(content);
      const kept = { 'cache-control': caching, vary: 'Accept-Encoding', etag: headers.etag };
      expect(headers).toMatchObject(kept);
      const again = await get(`${url}/${path}`, { ...asked, 'if-none-match': headers.etag });
      expect(again).toMatchObject({ status: 304, headers: kept });
      tags.add(headers.etag);
    }
    expect(tags.size).toBe(3);
  }
});

it('serves every language under its own tag', async () => {
  const { url } = await stage();
  for (const file of readdirSync(new URL('../src/locales', dist))) {
    const lang = file.replace('.json', '');
    expect(await (await fetch(`${url}/locales/${lang}`)).json()).toMatchObject({ lang });
  }
});

it("replaces a browser's copy of another version, whatever its date", async () => {
  const { url } = await stage();
  const tomorrow = new Date(Date.now() + 86_400_000).toUTCString();
  for (const headers of [
    { 'if-none-match': '"0123456789abcdef-identity"' },
    { 'if-modified-since': tomorrow },
  ]) {
    expect((await get(`${url}/widget.js`, headers)).bytes.toString()).toBe(script);
  }
});

it("gives an old script no panel rather than another version's", async () => {
  const { url } = await stage();
  expect(script).toContain(panel.split('.')[1]);
  expect(await get(`${url}/review.0123456789abcdef.js`)).toMatchObject({
    status: 404,
    headers: { 'cache-control': 'no-store' },
  });
});

it('logs a pin that will not outlast an upgrade, and one that did not', async () => {
  const { url, logs } = await stage();
  const [hash] = /\w+/.exec((await get(`${url}/widget.js`)).headers.etag);
  for (const version of [hash, hash, '0123456789abcdef']) {
    const { headers, bytes } = await get(`${url}/widget.${version}.js`);
    expect(bytes.toString()).toBe(script);
    expect(headers['cache-control']).toMatch(version === hash ? 'immutable' : 'no-store');
  }
  expect(logs.filter(({ file }) => file)).toMatchObject([
    { file: `widget.${hash}.js`, msg: expect.stringContaining('an upgrade will lose') },
    { file: 'widget.0123456789abcdef.js', msg: expect.stringContaining('missing widget') },
  ]);
});
