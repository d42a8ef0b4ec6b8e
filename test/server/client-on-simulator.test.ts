import { describe, expect, it, onTestFinished } from 'vitest';
import { PayflowClient } from '../../packages/server/src/gateway/payflow/client/index.js';
import { startSimulator } from '../../packages/simulator/src/index.js';

const URLS = { returnUrl: 'http://127.0.0.1/return', cancelUrl: 'http://127.0.0.1/cancel' };

async function start(options) {
  const simulator = await startSimulator(options);
  const client = new PayflowClient({ ...simulator.settings, env: 'sandbox' });
  onTestFinished(async () => {
    await client.close();
    await simulator.close();
  });
  const pay = async (intent) => {
    const order = { intent, amount: '30.00', currency: 'EUR' };
    const { token } = await client.setExpressCheckout({ ...order, ...URLS });
    simulator.approve(token);
    return client.doExpressCheckoutPayment({ ...order, token, payerId: 'TESTBUYER0001' });
  };
  return { simulator, client, pay, lastRequest: () => simulator.exchanges().at(-1).request };
}

describe('a refund', () => {
  it("names the payment by PayPal's id", async () => {
    const { simulator, client, pay, lastRequest } = await start();
    const { ppref } = await pay('sale');
    const refund = await client.refund({ ppref, amount: '4.00', currency: 'EUR' });
    expect(refund.outcome).toBe('approved');
    expect(lastRequest()).not.toHaveProperty('ORIGID');
    expect(simulator.ledger().at(-1)).toMatchObject({
      type: 'refund',
      amount: '4.00',
      parentPpref: ppref,
      pnref: refund.pnref,
    });
  });

  it('sends only the PNREF of a result that is passed on whole', async () => {
    const { client, pay, lastRequest } = await start();
    const paid = await pay('sale');
    expect((await client.refund(paid)).outcome).toBe('approved');
    expect(lastRequest().ORIGID).toBe(paid.pnref);
    expect(lastRequest()).not.toHaveProperty('ORIGPPREF');
  });

  it('is refused with no id, an unknown one, or that of a hold', async () => {
    const { client, pay } = await start();
    await expect(client.refund({ ppref: '' })).rejects.toThrow('pnref or ppref is required');
    expect((await client.refund({ ppref: 'NOSUCHPAYMENT0001' })).result).toBe(19);
    expect((await client.refund({ ppref: (await pay('authorization')).ppref })).result).toBe(105);
  });
});

it.each([
  ['PROFILE TERMINATED', 'canceled'],
  ['PENDING', undefined],
])("reads a profile's %s as %s", async (STATUS, status) => {
  const { simulator, client } = await start();
  simulator.script({ call: 'profile', answer: { RESULT: '0', STATUS } });
  const profile = await client.getProfile({ profileId: 'I-MONTHLYTEA01' });
  expect([profile.outcome, profile.status]).toEqual(['approved', status]);
});
