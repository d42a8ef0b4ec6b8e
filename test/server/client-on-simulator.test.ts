import { describe, expect, it, onTestFinished } from 'vitest';
import { PayflowClient } from '../../packages/server/src/core/gateway/payflow/client/index.js';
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

it('reauthorizes for an amount, which a capture then takes', async () => {
  const { simulator, client, pay } = await start();
  const { pnref } = await pay('authorization');
  simulator.advanceClock(4 * 24 * 60 * 60 * 1000);
  const tooHigh = await client.reauthorize({ pnref, amount: '34.51', currency: 'EUR' });
  expect(tooHigh).toMatchObject({ outcome: 'refused', paypalCode: 10610 });
  const renewal = await client.reauthorize({ pnref, amount: '22.00', currency: 'EUR' });
  await client.capture({ pnref: renewal.pnref, final: true });
  expect(simulator.ledger().slice(1)).toMatchObject([
    { type: 'reauthorization', amount: '22.00' },
    { type: 'capture', amount: '22.00' },
  ]);
});

it.each(['both', 'manual', 'sdk'])(
  'reads all of Get and of an agreement, spelt as %s',
  async (spelling) => {
    const { simulator, client } = await start({ spelling });
    const order = { intent: 'sale', amount: '30.00', currency: 'EUR' };
    const { token } = await client.setExpressCheckout({
      ...order,
      ...URLS,
      requireBillingAddress: true,
      agreement: { type: 'MerchantInitiatedBilling', description: 'Tea' },
    });
    const person = {
      email: 'mia@example.com',
      firstName: 'Mia',
      lastName: 'Roth',
      business: 'Roth & Co',
      phone: '+4930123456',
      country: 'DE',
    };
    const place = { street: 'Ufer 4', street2: 'Hof 2', city: 'Berlin', state: 'BE' };
    const address = { ...place, name: 'Jan van Roth', zip: '10999', country: 'DE' };
    simulator.approve(token, { buyer: { ...person, address } });
    const payer = { ...person, id: 'TESTBUYER0001', verified: true };
    const shippingAddress = { ...place, name: 'Jan van Roth', postalCode: '10999', country: 'DE' };

    expect(await client.getExpressCheckoutDetails({ intent: 'sale', token })).toMatchObject({
      payer,
      shippingAddress,
      billingAddress: { ...place, postalCode: '10999' },
      billingAddressConfirmed: true,
    });
    const { agreementId } = await client.doExpressCheckoutPayment({
      ...order,
      token,
      payerId: payer.id,
    });
    expect(await client.updateAgreement({ agreementId })).toMatchObject({ payer, shippingAddress });
  },
);

it.each([
  ['PROFILE TERMINATED', 'canceled'],
  ['PENDING', undefined],
])("reads a profile's %s as %s", async (STATUS, status) => {
  const { simulator, client } = await start();
  simulator.script({ call: 'profile', answer: { RESULT: '0', STATUS } });
  const profile = await client.getProfile({ profileId: 'I-MONTHLYTEA01' });
  expect([profile.outcome, profile.status]).toEqual(['approved', status]);
});
