import { describe, expect, it } from 'vitest';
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

  it('pays with a noShipping of its own, and still asks for the address', async () => {
    const { submit } = await shop();
    expect(await submit('amount=5&currency=USD&noShipping=pickup')).toMatchObject({
      status: 'paid',
      shippingAddress: { country: 'US' },
    });
  });
});
