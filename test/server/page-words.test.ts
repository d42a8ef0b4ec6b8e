import { expect, it } from 'vitest';
import { stage } from '../support/stage.js';

it.each([
  ['the catalogue', undefined],
  ['priceOrder', () => ({ currency: 'USD', items: [{ name: 'Small mug', unitPrice: '12.50' }] })],
])('a page cannot rename what %s has priced', async (_source, priceOrder) => {
  // With no line items, the description is all that the merchant sees of the goods at PayPal.
  const { buyer, record, calls } = await stage({ priceOrder, lineItems: false });
  const { id } = await buyer.buy({ description: 'Teapot' });
  expect(await record(id)).toMatchObject({ status: 'paid', description: undefined });
  expect(JSON.stringify(calls('do')[0].request)).toMatch(/mug/i);
  expect(JSON.stringify(calls())).not.toContain('Teapot');
});
