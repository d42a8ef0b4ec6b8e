import express from 'express';
import { expect, it, onTestFinished } from 'vitest';
import { approve, visitShop } from './journey.fixture.js';

/** A page with no script, in the given encoding, whose form posts to the backend. */
async function openForm(fields, { encoding = 'utf-8', backendOptions } = {}) {
  const visit = await visitShop({ body: '', backendOptions });
  const { shop, backend, context } = visit;
  shop.serve(
    `<form method="post" action="${backend.url}/checkouts">
      <input type="hidden" name="pageUrl" value="${shop.origin}/form">
      <input type="hidden" name="successUrl" value="${shop.origin}/thanks">
      ${fields}<button>Buy</button>
    </form>`,
    { 'Content-Type': `text/html; charset=${encoding}` },
  );
  const page = await context.browser().newPage({ javaScriptEnabled: false });
  onTestFinished(() => page.close());
  await page.goto(`${shop.origin}/form`);
  const submit = () => page.getByRole('button', { name: 'Buy' }).click();
  async function pay() {
    await submit();
    await approve(page);
    await page.waitForURL(`${shop.origin}/thanks?payflow_checkout=*`);
    return backend.payflow.checkouts.get(new URL(page.url()).searchParams.get('payflow_checkout'));
  }
  return { ...visit, page, submit, pay };
}

it('says what to change in the language of the form, links back, and takes the mended amount', async () => {
  const { page, submit, pay, calls, charges } = await openForm(`<input name="amount">
    <input type="hidden" name="currency" value="USD"><input type="hidden" name="locale" value="de">`);
  for (const [typed, advice] of [
    ['', 'von 1,00 $ bis 500,00 $ ein.'],
    ['0,50', 'von 1,00 $ bis 500,00 $ ein.'],
    ['1.000', 'geschrieben wie 500,00.'],
  ]) {
    await page.getByRole('textbox').fill(typed);
    await submit();
    await page.getByText(advice).waitFor();
    await page.getByRole('link').click();
  }
  expect(calls('set')).toEqual([]);
  await page.getByRole('textbox').fill('20,00 $');
  await pay();
  expect(charges()).toEqual(['20.00 USD']);
});

it('sells an order sheet once a quantity is filled in', async () => {
  const { page, submit, pay, charges } = await openForm(
    '<input name="quantity[mug]" value="0"><input name="quantity[book]"><input name="quantity[ebook]">',
  );
  await submit();
  await page.getByText('Choose at least one item.').waitFor();
  await page.getByRole('link', { name: 'Back to the shop' }).click();
  await page.locator('[name="quantity[mug]"]').fill('3');
  await page.locator('[name="quantity[ebook]"]').fill('1');
  await pay();
  expect(charges()).toEqual(['46.50 USD']);
});

const CHARSET = '<input type="hidden" name="_charset_">';

it.each([
  ['windows-1252', 'alone', '', []],
  ['windows-1252', "behind the host's parser", '', [express.urlencoded({ extended: true })]],
  ['shift_jis', 'with _charset_', CHARSET, []],
  ['koi8-r', "with _charset_, behind the host's parser", CHARSET, [express.urlencoded()]],
])("keeps the buyer's words from a page in %s, %s", async (encoding, _how, extra, middleware) => {
  const words = 'Crème € 抹茶 чай 🍵';
  const { page, pay, charges } = await openForm(
    `${extra}<input type="hidden" name="sku" value="mug"><input name="option[Text]"><textarea name="note"></textarea>`,
    { encoding, backendOptions: { middleware } },
  );
  await page.locator('[name="option[Text]"]').fill(words);
  await page.locator('textarea').fill(`${words}\n100%`);
  expect(await pay()).toMatchObject({
    note: `${words}\n100%`,
    items: [{ options: { Text: words } }],
  });
  expect(charges()).toEqual(['12.50 USD']);
});
