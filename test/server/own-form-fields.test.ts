import { describe, expect, it } from 'vitest';
import { signOrder } from '../../packages/server/src/index.js';
import { stage } from '../support/stage.js';

/** `submit` posts a plain form and approves. It gives the record, or the error if there is one. */
async function shop(options) {
  const scene = await stage(options);
  const { buyer, url, simulator, payflow } = scene;
  async function submit(form) {
    const response = await fetch(`${url}/checkouts`, {
      method: 'POST',
      redirect: 'manual',
      headers: { referer: buyer.pageUrl },
      body: new URLSearchParams(form),
    });
    if (response.status !== 303) return (await response.json()).error;
    await buyer.visit(simulator.approve(response.headers.get('location')));
    return (await payflow.checkouts.list({ limit: 1 })).data[0];
  }
  return { ...scene, submit };
}

const cart = 'items=[{"sku":"mug","quantity":2}]';

describe('a plain form that was written for 0.1.0', () => {
  it('pays with a long note, which is kept whole up to 10,000 characters', async () => {
    const { submit } = await shop();
    const note = '🍵'.repeat(10_000);
    expect(await submit({ sku: 'mug', note })).toMatchObject({ status: 'paid', note });
    expect(await submit({ sku: 'mug', note: `${note}!` })).toMatchObject({
      status: 'paid',
      note: `${'🍵'.repeat(9999)}…`,
    });
  });

  it.each([
    ['amount=5&currency=USD&period=2027-Q1', '5.00'],
    ['amount=25&currency=USD&quantity[adults]=2&quantity[unit]=kg', '25.00'],
    [`${cart}&quantity[mug]=2&quantity[book]=0&quantity[boxes]=1`, '25.00'],
    [`${cart}&quantity[book]=`, '25.00'],
  ])('pays once for %s', async (form, amount) => {
    const { submit } = await shop();
    expect(await submit(form)).toMatchObject({ status: 'paid', amount, agreement: undefined });
  });

  it('pays for its signed order, whatever its quantities say', async () => {
    const orderSecret = 's'.repeat(32);
    const { submit } = await shop({ orderSecret });
    const items = [{ name: 'Hat', unitPrice: '30.00' }];
    const order = await signOrder({ currency: 'USD', reference: 'A-1', items }, orderSecret);
    expect(await submit({ order, 'quantity[mug]': '2' })).toMatchObject({
      status: 'paid',
      amount: '30.00',
    });
  });

  it.each([
    ['amount=5&currency=USD&period=monthly', 'period_not_allowed'],
    ['amount=5&currency=USD&quantity[mug]=2', 'invalid_request'],
    [`${cart}&quantity[mug]=3`, 'invalid_request'],
    ['sku=mug&quantity[withdrawn]=1', 'unknown_sku'],
  ])('is refused for %s, which would buy less than it asks for', async (form, code) => {
    const { submit, calls } = await shop();
    expect(await submit(form)).toMatchObject({ code });
    expect(calls()).toEqual([]);
  });

  it('pays with a noShipping of its own, and still asks for the address', async () => {
    const { submit } = await shop();
    expect(await submit('amount=5&currency=USD&noShipping=pickup')).toMatchObject({
      status: 'paid',
      shippingAddress: { country: 'US' },
    });
  });
});

it('names an unknown period from the widget, even in a shop that repeats no amounts', async () => {
  const { buyer } = await shop();
  const gift = { amount: '5', currency: 'USD' };
  for (const fields of [{ form: 'period=2027-Q1' }, { period: '2027-Q1' }])
    expect((await buyer.request({ ...gift, ...fields })).body.error.code).toBe('invalid_period');
});
