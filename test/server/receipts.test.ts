import { rm, symlink, truncate } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { createDatabase } from '../support/database.js';
import { ON_PAYFLOW } from '../support/gateway.js';
import { keyed } from '../support/merchant.js';
import { GUIDE, openPage, shopFiles } from '../support/shop-files.js';
import { stage } from '../support/stage.js';

const guide = { items: [{ sku: 'guide' }] };

async function shop(options) {
  const settings = await shopFiles();
  const scene = await stage({ ...settings, intents: 'sale,authorization', ...options });
  const download = (id, sku = 'guide', headers = {}) =>
    fetch(`${scene.url}/checkouts/${id}/files/${sku}`, { headers });
  return {
    ...scene,
    settings,
    download,
    statusOf: async (...args) => (await download(...args)).status,
  };
}

describe('a receipt', () => {
  it('has the shop, the order number and the lines, and nothing about the buyer', async () => {
    const { buyer, record } = await shop({ shopName: 'Kiln' });
    const { id, receiptUrl } = await buyer.buy({
      items: [{ sku: 'mug', quantity: 2, options: { Engraving: 'For Zelda' } }],
      note: 'Ring Zelda',
      reference: 'zelda@example.com',
    });
    const { html, words, headers } = await openPage(receiptUrl);
    const { invoiceNumber, buyer: payer, shippingAddress } = await record(id);
    expect(words).toContain(
      `Kiln Receipt Paid $25.00. Thank you. Order number ${invoiceNumber.match(/.../g).join('-')} Mug ×&nbsp;2 $25.00 Total $25.00`,
    );
    expect(html).not.toMatch(/zelda/i);
    for (const detail of [payer.email, payer.lastName, shippingAddress.street])
      expect(html).not.toContain(detail);
    expect(headers.get('referrer-policy')).toBe('no-referrer');
    expect(headers.get('cache-control')).toBe('no-store');
  });

  it.each([[{}], ...(ON_PAYFLOW ? [[{ period: 'monthly' }]] : [])])(
    'does not repeat what a page said that its amount was for: %j',
    async (fields) => {
      const { buyer } = await shop(fields.period && { openPeriods: 'monthly' });
      const gift = { amount: '1.00', currency: 'USD', description: 'Vase for Zelda', ...fields };
      const { words } = await openPage((await buyer.buy(gift)).receiptUrl);
      expect(words).toContain('Total $1.00');
      expect(words.includes('1.00 USD every month')).toBe('period' in fields);
      expect(words).not.toContain('Vase');
    },
  );

  it('is not made before the payment, and then follows what was taken and returned', async () => {
    const { buyer, payflow, url } = await shop();
    const { id, returnUrl, receiptUrl } = await buyer.approve({ intent: 'authorization' });
    const words = async () => (await openPage(`${url}/checkouts/${id}/receipt`)).words;
    expect(receiptUrl).toBeUndefined();
    expect(await words()).not.toMatch(/Receipt|Order number/);
    await buyer.visit(returnUrl);
    expect(await words()).toContain('The shop will collect $12.50 later.');
    await payflow.checkouts.capture(id, keyed({ amount: '10.00', final: true }));
    await payflow.checkouts.refund(id, keyed({ amount: '4.00' }));
    expect(await words()).toMatch(/Paid \$10\.00.* Refunded -\$4\.00/);
    await payflow.checkouts.refund(id, keyed());
    expect(await words()).toMatch(/Payment returned.* Refunded -\$10\.00/);
  });
});

describe('a download', () => {
  it('is linked from the receipt, and comes whole or in ranges under its own name', async () => {
    const { buyer, download } = await shop();
    const { id, receiptUrl } = await buyer.buy({
      items: [{ sku: 'guide' }, { sku: 'mug' }, { sku: 'a/b&c' }],
    });
    const links = [...(await openPage(receiptUrl)).html.matchAll(/<a [^>]*href="(.*?)"/g)];
    const bodies = links.map(async ([, href]) => (await fetch(href)).text());
    expect(await Promise.all(bodies)).toEqual([GUIDE, 'Maps']);

    const part = await download(id, 'guide', { range: 'bytes=6-8' });
    expect([part.status, await part.text()]).toEqual([206, 'for']);
    expect(part.headers.get('content-disposition')).toMatch(
      /^attachment; filename="Th. guide.txt"/,
    );
    expect(part.headers.get('cache-control')).toContain('no-store');
    const beyond = await download(id, 'guide', { range: 'bytes=900-' });
    expect([beyond.status, beyond.headers.get('content-range')]).toEqual([
      416,
      `bytes */${GUIDE.length}`,
    ]);
  });

  it('is open only while the checkout is paid', async () => {
    const { buyer, payflow, statusOf } = await shop();
    const { id, returnUrl } = await buyer.approve({ ...guide, intent: 'authorization' });
    expect(await statusOf(id)).toBe(404);
    await buyer.visit(returnUrl);
    expect(await statusOf(id)).toBe(404);
    await payflow.checkouts.capture(id, keyed());
    expect(await statusOf(id)).toBe(200);
    await payflow.checkouts.refund(id, keyed());
    expect(await statusOf(id)).toBe(404);
  });

  it('is closed while the payment is pending, and once it is reversed', async () => {
    const { buyer, simulator, statusOf } = await shop();
    const pending = await buyer.buy(guide, { outcome: 'echeck' });
    expect([pending.status, await statusOf(pending.id)]).toEqual(['pending', 404]);
    const { id } = await buyer.buy(guide);
    simulator.configure({ sendIpns: true });
    simulator.reverse(simulator.ledger().at(-1).ppref);
    await expect.poll(async () => (await buyer.view(id)).status).toBe('reversed');
    expect(await statusOf(id)).toBe(404);
  });

  it('is not opened by paying for something else', async () => {
    const { buyer, statusOf } = await shop();
    const mug = await buyer.buy();
    const gift = await buyer.buy({ amount: '1.00', currency: 'USD', description: 'guide' });
    for (const { id, status } of [mug, gift])
      expect([status, await statusOf(id)]).toEqual(['paid', 404]);
    expect(await statusOf(mug.id, 'mug')).toBe(404);
  });

  it('is not opened by a payment in another environment', async () => {
    const database = await createDatabase();
    const trial = await shop({ databaseUrl: database.url });
    const { id } = await trial.buyer.buy(guide);
    const sandbox = await shop({
      databaseUrl: database.url,
      simulator: trial.simulator,
      env: 'sandbox',
    });
    expect([await trial.statusOf(id), await sandbox.statusOf(id)]).toEqual([200, 404]);
    await Promise.all([trial.payflow.close(), sandbox.payflow.close()]);
    await database.drop();
  });

  it('is refused and logged once its file is swapped for a link out of the folder', async () => {
    const { buyer, settings, url, logs } = await shop();
    const { id } = await buyer.buy(guide);
    const path = join(settings.files, 'Thé guide.txt');
    await rm(path);
    await symlink(settings.catalog, path);
    const { status, words } = await openPage(`${url}/checkouts/${id}/files/guide`);
    expect([status, words]).toEqual([
      404,
      expect.stringContaining('This download is not available.'),
    ]);
    expect(logs.find(({ msg }) => msg.includes('download')).err.message).toContain('leads out');
  });

  it('does not hold up shutdown when its reader stalls', async () => {
    const { buyer, settings, download, payflow } = await shop();
    await truncate(join(settings.files, 'Thé guide.txt'), 2 ** 28);
    const response = await download((await buyer.buy(guide)).id);
    await payflow.close();
    await expect(response.arrayBuffer()).rejects.toThrow('terminated');
  });
});
