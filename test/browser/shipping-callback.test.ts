import { expect, it } from 'vitest';
import { fileWith } from '../support/files.js';
import { approve, payButton, visitShop } from './journey.fixture.js';

const RATES = `country,state,label,shipping,tax_rate,currency
US,CA,Ground,5.00,8%,USD
DE,,Airmail,20.00,,USD
DE,,Courier,30.00,,USD`;

it("a buyer changes the address and the option on PayPal's page, and pays there", async () => {
  const rates = fileWith('rates.csv', RATES);
  const visit = await visitShop({
    backendOptions: { gateway: 'rest', shippingCallback: true, rates },
  });
  const paypal = await visit.openPopup();
  const total = (amount) => paypal.getByRole('row', { name: `Total ${amount} USD` }).waitFor();
  async function shipTo(country) {
    await paypal.getByLabel('Country code').fill(country);
    await paypal.keyboard.press('Enter');
  }
  await total('18.50');

  await shipTo('FR');
  await paypal.getByRole('alert').getByText('does not ship to this country').waitFor();
  expect(await payButton(paypal).count()).toBe(0);
  await shipTo('DE');
  await total('32.50');
  await paypal.getByLabel('Courier').check();
  await paypal.getByRole('button', { name: 'Update the total' }).click();
  await total('42.50');

  await approve(paypal);
  await visit.shows('Paid $42.50');
  expect(visit.charges()).toEqual(['42.50 USD']);
});
