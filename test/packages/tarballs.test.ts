import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { publint } from 'publint';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { launchBrowser } from '../support/browser.js';
import { removeFolder, temporaryFolder } from './commands.fixture.js';
import {
  buyInDemo,
  importInNode,
  installInto,
  installTimeout,
  pack,
  typeErrors,
} from './consumer.fixture.js';
import { followGuide, wordsOn } from './guides.fixture.js';
import { payInPopup } from './new-user.fixture.js';

const workspaces = {
  widget: { '@payflow-checkout/widget': 'PayflowCheckout' },
  server: {
    '@payflow-checkout/server': 'createPayflowCheckout',
    '@payflow-checkout/server/payflow': 'PayflowClient',
    '@payflow-checkout/server/simulator': 'startSimulator',
  },
};

describe.each(Object.entries(workspaces))('the packed %s', (workspace, entries) => {
  let scratch, project, tarball, files;

  beforeAll(async () => {
    scratch = await temporaryFolder();
    project = join(scratch, 'project');
    ({ tarball, files } = await pack(workspace, scratch));
    await installInto(project, tarball);
  }, installTimeout);

  afterAll(() => removeFolder(scratch));

  test('holds its licence and no tests', () => {
    expect(files).toContain('LICENSE');
    expect(files.filter((path) => /\.(test|fixture)\./.test(path))).toEqual([]);
  });

  test('passes publint', async () => {
    const { buffer } = new Uint8Array(await readFile(tarball));
    const { messages } = await publint({ pack: { tarball: buffer }, level: 'warning' });
    expect(messages).toEqual([]);
  });

  test('imports in plain Node, by every entry point', async () => {
    const imported = await importInNode(project, entries);
    expect(Object.values(imported)).toEqual(Object.keys(entries).map(() => 'function'));
  });

  test('resolves with types', { timeout: installTimeout }, async () => {
    expect(await typeErrors(project, entries)).toBe('');
  });

  if (workspace === 'server') {
    test('takes a payment with npx payflow-checkout demo', async () => {
      expect(await buyInDemo(project)).toMatchObject({ status: 'paid', amount: '48.00' });
    });

    describe.each(['payflow', 'rest'])('with no code, on %s', { timeout: 180_000 }, (gateway) => {
      let browser;
      beforeAll(async () => {
        browser = await launchBrowser();
      });
      afterAll(() => browser?.close());

      const follow = (guide) => followGuide(guide, { project, gateway, browser });

      test('sells goods, with shipping charged once, until they are sold out', async () => {
        const { page, serve, openLink } = await follow('sell-goods');
        const shop = await serve({
          'catalog.csv': ['csv', 'sku,'],
          'rates.csv': ['csv', 'country,'],
        });
        await page.goto(shop.address);
        await page.getByLabel('Glaze').selectOption('Ocean');
        await page.getByLabel('Quantity').fill('3');
        await payInPopup(page, 'Continue');
        await page.getByRole('button', { name: 'Pay $45.22' }).click();
        const receipt = await openLink('View receipt');
        expect(await wordsOn(receipt)).toContain(
          'Mug × 3 $37.50 Shipping $5.00 Tax $2.72 Total $45.22',
        );
        const [number] = /\w{3}-\w{3}-\w{3}/.exec(await wordsOn(receipt));
        expect(await shop.run(`npx payflow-checkout show ${number}`)).toContain('Glaze: Ocean');

        await page.getByLabel('Item').selectOption('vase');
        await page.getByLabel('Quantity').fill('1');
        await payInPopup(page, 'Continue');
        await page.getByRole('button', { name: 'Pay $85.80' }).click();
        await page.getByText('Paid $85.80').waitFor();
        await page.locator('[part=button]').click();
        await page.getByText('This is sold out').waitFor();
      });

      test('takes a donation', async () => {
        const { page, serve, openLink } = await follow('take-donations');
        const shop = await serve();
        await page.goto(shop.address);
        await page.getByLabel('Other').fill('42');
        await page.getByLabel('Message').fill('For the roof');
        await payInPopup(page, 'Pay Now');
        expect(await wordsOn(await openLink('View receipt'))).toContain('Paid $42.00');
        const [id] = /chk_\w+/.exec(await shop.run('npx payflow-checkout list'));
        expect(await shop.run(`npx payflow-checkout show ${id}`)).toContain('For the roof');
      });

      test('sells a download, and takes it back with a refund', async () => {
        const { page, serve, write, openLink } = await follow('sell-a-download');
        await write('files/field-guide.pdf', '%PDF-1.7 Birds');
        const shop = await serve({ 'catalog.csv': ['csv', 'sku,'] });
        await page.goto(shop.address);
        await payInPopup(page, 'Pay Now');
        const receipt = await openLink('Get your download');
        const [download] = await Promise.all([
          receipt.waitForEvent('download'),
          receipt.getByRole('link', { name: 'Download' }).click(),
        ]);
        expect(download.suggestedFilename()).toBe('field-guide.pdf');
        expect(await readFile(await download.path(), 'utf8')).toBe('%PDF-1.7 Birds');
        await shop.run(`npx payflow-checkout refund ${/chk_\w+/.exec(receipt.url())[0]}`);
        expect((await fetch(download.url())).status).toBe(404);
      });

      test('is paid an invoice, once', async () => {
        const { page, serve, example } = await follow('send-an-invoice');
        const shop = await serve();
        const [link] = /http\S+/.exec(await shop.run(example('sh', 'link --amount')));
        await page.goto(link);
        expect(await wordsOn(page)).toContain(
          'Ada Design Your order Reference INV-1001 Logo design $480.00 Total $480.00',
        );
        await page.getByRole('button', { name: 'Pay with PayPal' }).click();
        await page.getByRole('button', { name: 'Pay Now' }).click();
        await page.getByRole('link', { name: 'View receipt' }).click();
        await page.getByText('INV-1001').waitFor();
        await page.goto(link);
        expect(await wordsOn(page)).toContain('This order is already paid.');
        expect(await shop.run(example('sh', 'list --reference'))).toMatch(/paid +480\.00/);
      });
    });
  }
});
