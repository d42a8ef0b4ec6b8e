import express from 'express';
import { expect, it } from 'vitest';
import { approve, openShop } from './journey.fixture.js';
import { EXPRESS, STANDARD, continueAtPayPal, order, pickExpress } from './review.fixture.js';

const MUG = '<input type="hidden" name="sku" value="mug">';

/** A buyer with JavaScript off. `open()` shows a form that may lead only to the backend and PayPal. */
async function withoutScripts(backendOptions) {
  const visit = await openShop({ backendOptions, contextOptions: { javaScriptEnabled: false } });
  const { shop, backend, simulator, page } = visit;
  const origins = [backend.url, simulator.settings.paypalUrl].map((url) => new URL(url).origin);
  async function open(fields, encoding = 'utf-8') {
    shop.serve(
      `<form method="post" action="${backend.url}/checkouts">${fields}<button>Buy</button></form>`,
      {
        'Content-Type': `text/html; charset=${encoding}`,
        'Content-Security-Policy': `default-src 'none'; form-action ${origins.join(' ')}`,
      },
    );
    await page.goto(`${shop.origin}/form`);
  }
  return { ...visit, open, submit: () => page.getByRole('button', { name: 'Buy' }).click() };
}

it('says what to change in the language of the form, links back, and takes the mended amount', async () => {
  const { shop, page, open, submit, calls, charges } = await withoutScripts();
  await open(`<input name="amount">
    <input type="hidden" name="currency" value="USD"><input type="hidden" name="locale" value="de">
    <input type="hidden" name="pageUrl" value="${shop.origin}/form">
    <input type="hidden" name="successUrl" value="${shop.origin}/thanks">`);
  for (const [typed, advice] of [
    ['', 'von 1,00 $ bis 500,00 $ ein.'],
    ['0,50', 'von 1,00 $ bis 500,00 $ ein.'],
    ['1.000', 'Schreiben Sie den Betrag ohne'],
  ]) {
    await page.getByRole('textbox').fill(typed);
    await submit();
    await page.getByText(advice).waitFor();
    await page.getByRole('link').click();
  }
  expect(calls('set')).toEqual([]);
  await page.getByRole('textbox').fill('20,00 $');
  await submit();
  await approve(page);
  await page.waitForURL(`${shop.origin}/thanks?payflow_checkout=*`);
  expect(charges()).toEqual(['20.00 USD']);
});

it('buys after a review that shows only the total of the option picked', async () => {
  const { page, open, submit, charges } = await withoutScripts({ priceOrder: () => order });
  const totals = () => page.locator('.total dd:visible').allInnerTexts();
  await open(`${MUG}<input type="hidden" name="userAction" value="continue">`);
  await submit();
  await continueAtPayPal(page);
  await expect.poll(totals).toEqual([`$${STANDARD}`]);
  await pickExpress(page);
  expect(await totals()).toEqual([`$${EXPRESS}`]);
  await page.getByRole('button', { name: 'Confirm and pay' }).click();
  await page.getByText(`Paid $${EXPRESS}`).waitFor();
  expect(charges()).toEqual([`${EXPRESS} USD`]);
});

it("keeps the buyer's words from a page in an old encoding, behind the host's parser", async () => {
  const words = 'Crème € 抹茶 чай 🍵';
  const charset = '<input type="hidden" name="_charset_">';
  const { page, backend, open, submit } = await withoutScripts({
    middleware: [express.urlencoded({ extended: true })],
  });
  for (const [encoding, extra] of [
    ['windows-1252', ''],
    ['shift_jis', charset],
    ['koi8-r', charset],
  ]) {
    await open(
      `${extra}${MUG}<input name="option[Text]"><textarea name="note"></textarea>`,
      encoding,
    );
    await page.locator('[name="option[Text]"]').fill(words);
    await page.locator('textarea').fill(`${words}\n100% ${encoding}`);
    await submit();
    await page.waitForURL(/token=/, { waitUntil: 'commit' });
    expect((await backend.payflow.checkouts.list()).data).toContainEqual(
      expect.objectContaining({
        note: `${words}\n100% ${encoding}`,
        items: [expect.objectContaining({ options: { Text: words } })],
      }),
    );
  }
});
