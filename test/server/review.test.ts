import { describe, expect, it, vi } from 'vitest';
import { HOUR } from '../../packages/server/src/core/time.js';
import { billSent, byGateway, failedReadings, ON_PAYFLOW } from '../support/gateway.js';
import { holdCall, stage } from '../support/stage.js';

const standard = { id: 'standard', label: 'Standard', amount: '4.00' };
const express = { id: 'next day', label: 'Express', amount: '6.00', tax: '2.10' };
const pickup = { id: 'pickup', label: 'Collect in store', amount: '0.00' };

const order = {
  currency: 'USD',
  items: [{ name: 'Mug', unitPrice: '12.50', quantity: 2 }],
  tax: '1.00',
};
const priceOrder = () => ({ ...order, shippingOptions: [standard, express] });

const abroad = { address: { street: '2 Rue Haute', city: 'Lyon', zip: '69001', country: 'FR' } };

/** A backend, and a checkout that has come back from PayPal. */
async function returned(options = { priceOrder }, fields = {}, approval = {}) {
  const staged = await stage(options);
  const { buyer, simulator, url } = staged;
  const { id, returnUrl, redirectUrl } = await buyer.approve(
    { userAction: 'continue', ...fields },
    approval,
  );
  await buyer.visit(returnUrl);
  const confirm = (body = {}) => buyer.post(`/checkouts/${id}/confirm`, body);
  const approveAgain = (again) => buyer.visit(simulator.approve(redirectUrl, again));
  return {
    ...staged,
    id,
    returnUrl,
    view: () => buyer.view(id),
    confirm,
    /** Confirms a total over 15% above the approved one, for which REST wants the buyer's approval again. */
    async confirmMuchMore(body, again = approval) {
      if (ON_PAYFLOW) return confirm(body);
      expect((await confirm(body)).body.status).toBe('open');
      expect(simulator.ledger()).toEqual([]);
      await approveAgain(again);
      return confirm(body);
    },
    cancel: () => buyer.post(`/checkouts/${id}/cancel`, {}),
    approveAgain,
    approveOnly: (again) => simulator.approve(redirectUrl, again),
    charges: () => simulator.ledger().map(({ amount }) => amount),
    submit: (form) =>
      fetch(`${url}/checkouts/${id}/review`, {
        method: 'POST',
        body: new URLSearchParams(form),
        redirect: 'manual',
      }),
  };
}

/** A callback that waits for `release()`. */
function heldCallback() {
  let release;
  const until = new Promise((resolve) => (release = resolve));
  return { callback: vi.fn(() => until), release };
}

describe('the total', () => {
  it('is shown for each option, and nothing is charged before the buyer confirms', async () => {
    const { view, calls } = await returned();
    expect(await view()).toMatchObject({
      status: 'review',
      amount: '30.00',
      review: {
        items: [{ name: 'Mug', quantity: 2, amount: '25.00' }],
        total: '30.00',
        shippingOption: 'standard',
        shippingOptions: [
          { id: 'standard', total: '30.00' },
          {
            id: 'next day',
            total: '33.10',
            charges: [
              { name: 'shipping', amount: '6.00' },
              { name: 'tax', amount: '2.10' },
            ],
          },
        ],
      },
    });
    expect(calls().map(({ call }) => call)).toEqual(['set', 'get']);
    expect(billSent(calls(), 'set').total).toBe('30.00');
    if (ON_PAYFLOW) expect(calls('set')[0].request.MAXAMT).toBe('33.10');
  });

  it.each([
    [{}, standard, { total: '30.00', shipping: '4.00', tax: '1.00' }],
    [
      { shippingOption: 'next day', amount: '33.10' },
      express,
      { total: '33.10', shipping: '6.00', tax: '2.10' },
    ],
  ])(
    'is the same on the wire, in the ledger and in the record for %j',
    async (choice, option, wire) => {
      const { id, confirm, calls, charges, record } = await returned();
      expect((await confirm(choice)).body).toMatchObject({ status: 'paid', amount: wire.total });
      expect(billSent(calls(), 'do')).toMatchObject({ ...wire, items: '25.00' });
      expect(charges()).toEqual([wire.total]);
      expect(await record(id)).toMatchObject({
        capturedAmount: wire.total,
        shipping: option.amount,
        shippingOption: { id: option.id, label: option.label },
      });
    },
  );

  it('cannot be set by the page', async () => {
    const { confirm, view, calls } = await returned();
    for (const [body, status, code] of [
      [{ amount: '26.00' }, 409, 'review_changed'],
      [{ shippingOption: 'next day', amount: '30.00' }, 409, 'review_changed'],
      [{ shippingOption: 'free' }, 409, 'review_changed'],
      [{ shippingOption: '' }, 409, 'review_changed'],
      [{ shippingOption: null }, 400, 'invalid_request'],
      [{ shipping: '0.00' }, 400, 'invalid_request'],
    ]) {
      expect(await confirm(body)).toMatchObject({ status, body: { error: { code } } });
    }
    expect(await view()).toMatchObject({ status: 'review', amount: '30.00' });
    expect(calls('do')).toEqual([]);
  });
});

describe('confirming', () => {
  it('does nothing before the buyer has approved', async () => {
    const { buyer, calls } = await stage();
    const { id } = await buyer.start({ userAction: 'continue' });
    expect((await buyer.post(`/checkouts/${id}/confirm`, {})).body.status).toBe('open');
    expect(calls('do')).toEqual([]);
  });

  it('pays once, however many requests come at once or later', async () => {
    const { callback, release } = heldCallback();
    const { confirm, calls, charges } = await returned({ priceOrder, beforePayment: callback });
    const options = ['next day', 'standard', 'next day', 'standard'];
    const racing = Promise.all(options.map((shippingOption) => confirm({ shippingOption })));
    await expect.poll(() => callback.mock.calls.length).toBe(options.length);
    release();
    const answers = [...(await racing), await confirm({ amount: '0.01' })];
    expect(calls('do')).toHaveLength(1);
    for (const { body } of answers)
      expect(body).toMatchObject({ status: 'paid', amount: charges()[0] });
  });

  it('loses to a cancel that is stored first', async () => {
    const { callback, release } = heldCallback();
    const { confirm, cancel, calls } = await returned({ beforePayment: callback });
    const confirming = confirm();
    await expect.poll(() => callback.mock.calls.length).toBe(1);
    expect((await cancel()).body.status).toBe('canceled');
    release();
    expect((await confirming).body.status).toBe('canceled');
    expect((await confirm()).body.status).toBe('canceled');
    expect(calls('do')).toEqual([]);
  });

  it('wins over a cancel that comes once Do is stored', async () => {
    const { confirm, cancel, simulator, charges } = await returned();
    const held = holdCall(simulator, 'do', 'before');
    const confirming = confirm();
    await held.reached;
    expect((await cancel()).body.status).toBe('processing');
    held.release();
    expect((await confirming).body.status).toBe('paid');
    expect(charges()).toEqual(['30.00']);
  });

  it('is not cut short by the cancel that a closing popup sends', async () => {
    const { buyer, id } = await returned();
    expect((await buyer.post(`/checkouts/${id}/cancel?seen=open`, {})).body.status).toBe('review');
  });

  it.each([
    ['before', false],
    ['after', true],
  ])('is too late after three hours, %s the sweep', async (_, isSwept) => {
    const { confirm, simulator, pass, calls, view } = await returned({ sweeping: false });
    simulator.advanceClock(3 * HOUR);
    if (isSwept) await pass();
    expect((await view()).status).toBe(isSwept ? 'expired' : 'review');
    expect((await confirm()).body).toMatchObject({ status: 'expired', error: { code: 'expired' } });
    expect(calls('do')).toEqual([]);
  });

  it('needs a new approval and a second review after a funding failure', async () => {
    const quoteShipping = () => [standard, express];
    const { confirm, approveAgain, view, calls, charges } = await returned(
      { quoteShipping },
      { items: [{ sku: 'book', quantity: 2 }] },
      { outcome: 'funding-failure' },
    );
    const choice = { shippingOption: 'next day', amount: '106.10' };
    expect((await confirm(choice)).body).toMatchObject({ status: 'open', fundingFailed: true });
    expect((await confirm(choice)).body.status).toBe('open');
    await approveAgain();
    expect((await view()).review).toMatchObject({ shippingOption: 'next day', total: '106.10' });
    expect(calls('do')).toHaveLength(1);

    expect((await confirm({ shippingOption: 'standard', amount: '102.00' })).body.status).toBe(
      'paid',
    );
    expect(new Set(calls('do').map(({ requestId }) => requestId)).size).toBe(2);
    expect(charges()).toEqual(['102.00']);
  });
});

describe('quoteShipping', () => {
  const byCountry = ({ shippingAddress }) => [
    shippingAddress.country === 'US' ? standard : { ...standard, amount: '20.00' },
  ];

  it.each([
    ['the only option', [standard]],
    ['the first option, although a later one would not', [standard, pickup]],
  ])('turns Pay Now into a review when the total changes by %s', async (_, options) => {
    const { view, confirm, confirmMuchMore, charges } = await returned(
      { quoteShipping: () => options },
      { userAction: 'commit' },
    );
    expect(await view()).toMatchObject({ status: 'review', amount: '16.50' });
    expect((await confirm({ amount: '12.50' })).status).toBe(409);
    await confirmMuchMore({ amount: '16.50' });
    expect(charges()).toEqual(['16.50']);
  });

  it.each([[[pickup, standard]], [undefined]])(
    'lets Pay Now pay when %j keeps the total',
    async (options) => {
      const { charges } = await returned(
        { quoteShipping: () => options },
        { userAction: 'commit' },
      );
      expect(charges()).toEqual(['12.50']);
    },
  );

  it("may ask more than any of the order's own options", async () => {
    const { confirmMuchMore, charges } = await returned(
      { priceOrder, quoteShipping: byCountry },
      {},
      { buyer: abroad },
    );
    await confirmMuchMore({ amount: '46.00' });
    expect(charges()).toEqual(['46.00']);
  });

  it('refuses an address with an empty list', async () => {
    const { view, calls } = await returned({ quoteShipping: () => [] }, { userAction: 'commit' });
    expect(await view()).toMatchObject({ status: 'failed', error: { code: 'no_shipping' } });
    expect(calls('do')).toEqual([]);
  });

  it.each([
    ['digital goods', {}, { items: [{ sku: 'ebook' }] }],
    ['a shop that collects no address', { shipping: 'hidden' }, {}],
  ])('is not asked for %s', async (_, settings, fields) => {
    const { view } = await returned(
      { ...settings, quoteShipping: () => [] },
      { ...fields, userAction: 'commit' },
    );
    expect((await view()).status).toBe('paid');
  });

  it('is asked when a digital item shares the cart', async () => {
    const items = [{ sku: 'ebook' }, { sku: 'mug' }];
    const { view } = await returned({ quoteShipping: byCountry }, { items, userAction: 'commit' });
    expect(await view()).toMatchObject({ status: 'review', amount: '25.50' });
  });

  it('is asked even if PayPal gives no address', async () => {
    const { buyer, simulator } = await stage({ quoteShipping: () => [standard] });
    const noAddress = byGateway({
      payflow: { answer: { RESULT: '0', PAYERID: 'TESTBUYER0001' } },
      rest: { edit: (order) => void delete order.purchase_units[0].shipping },
    });
    simulator.script({ call: 'get', ...noAddress });
    expect(await buyer.buy()).toMatchObject({ status: 'review', amount: '16.50' });
  });

  it('starts from the order as it was priced for each new address', async () => {
    const quoteShipping = vi.fn(({ shippingAddress }) =>
      shippingAddress.country === 'US' ? [pickup] : undefined,
    );
    const { confirm, approveAgain, view } = await returned(
      { priceOrder: () => ({ ...order, shipping: '20.00' }), quoteShipping },
      {},
      { outcome: 'funding-failure' },
    );
    await confirm({ amount: '26.00' });
    await approveAgain({ buyer: abroad });
    expect((await view()).review).toMatchObject({ total: '46.00', shippingOptions: [] });
    expect(quoteShipping.mock.calls.map(([{ amount }]) => amount)).toEqual(['46.00', '46.00']);
  });

  it('quotes again when the buyer goes back to PayPal for another address', async () => {
    const { confirm, confirmMuchMore, approveAgain, view, charges } = await returned({
      quoteShipping: byCountry,
    });
    await approveAgain({ buyer: { ...abroad, payerId: 'OTHERACCOUNT' } });
    expect((await view()).review).toMatchObject({
      total: '32.50',
      shippingAddress: { city: 'Lyon' },
    });
    expect((await confirm({ amount: '16.50' })).status).toBe(409);
    await confirmMuchMore({ amount: '32.50' }, { buyer: abroad });
    expect(charges()).toEqual(['32.50']);
  });

  it('never pairs a confirmed price with an address that came after it', async () => {
    const { callback, release } = heldCallback();
    const { id, confirm, approveAgain, record } = await returned(
      {
        quoteShipping: byCountry,
        beforePayment: callback,
      },
      { items: [{ sku: 'book' }] },
    );
    const confirming = confirm({ amount: '53.00' });
    await expect.poll(() => callback.mock.calls.length).toBe(1);
    await approveAgain({ buyer: abroad });
    release();
    await confirming;
    expect(await record(id)).toMatchObject({
      capturedAmount: '53.00',
      shippingAddress: { country: 'US' },
    });
  });

  it('does not pay when the return address is loaded again during a review', async () => {
    const quoteShipping = vi.fn(() => [pickup]).mockReturnValueOnce([standard]);
    const { buyer, returnUrl, view, simulator } = await returned(
      { quoteShipping },
      { userAction: 'commit' },
    );
    simulator.script({ call: 'get', httpStatus: 503, times: Infinity });
    await buyer.visit(returnUrl);
    expect(await view()).toMatchObject({ status: 'review', amount: '16.50' });
    simulator.clearFaults();
    await buyer.visit(returnUrl);
    expect(await view()).toMatchObject({ status: 'review', amount: '12.50' });
  });
});

describe('a second approval at PayPal', () => {
  const other = { payerId: 'OTHERBUYER222', email: 'other@example.com' };
  const changed = { status: 409, body: { error: { code: 'review_changed' } } };
  const quoteShipping = ({ shippingAddress }) => [
    { ...standard, amount: shippingAddress.country === 'US' ? '4.00' : '5.00' },
  ];

  async function inReview(options) {
    const beforePayment = vi.fn();
    const scene = await returned(
      { quoteShipping, beforePayment, ...options },
      { items: [{ sku: 'book' }] },
    );
    const { total: amount, approvalId } = (await scene.view()).review;
    return { ...scene, beforePayment, shown: { amount, approvalId } };
  }

  it.each([
    ['another payer', other, '53.00'],
    ['another payer abroad', { ...other, ...abroad }, '54.00'],
    ['the same payer at another address', abroad, '54.00'],
  ])('by %s who never comes back is reviewed afresh, and priced', async (_, buyer, total) => {
    const { id, confirm, approveOnly, view, record, charges, beforePayment } = await inReview();
    approveOnly({ buyer });
    // A released widget sends no approvalId.
    expect(await confirm({ amount: '53.00' })).toMatchObject(changed);
    expect([charges(), beforePayment.mock.calls]).toEqual([[], []]);

    const payer = {
      buyer: { email: buyer.email ?? 'buyer@example.com' },
      shippingAddress: { country: buyer.address?.country ?? 'US' },
    };
    expect((await view()).review).toMatchObject({ ...payer, total });
    await confirm({ amount: total });
    expect(charges()).toEqual([total]);
    expect(beforePayment.mock.calls).toMatchObject([[payer]]);
    expect(await record(id)).toMatchObject({ ...payer, status: 'paid', attention: [] });
  });

  it.each([
    ['another payer', other],
    [
      'another address',
      { address: { street: '9 Elm St', city: 'Reno', state: 'NV', zip: '89501', country: 'US' } },
    ],
  ])('with %s and the same total cannot be confirmed from a stale tab', async (_, buyer) => {
    const { confirm, submit, approveAgain, view, shown, charges } = await inReview();
    await approveAgain({ buyer });
    expect(await confirm(shown)).toMatchObject(changed);
    const form = await submit({ choice: shown.amount, approvalId: shown.approvalId });
    expect([form.status, charges()]).toEqual([409, []]);

    const { approvalId } = (await view()).review;
    expect(await form.text()).toContain(`name="approvalId" value="${approvalId}"`);
    expect((await confirm({ ...shown, approvalId })).body.status).toBe('paid');
  });

  it('that changes nothing leaves the review standing', async () => {
    const { confirm, approveAgain, shown } = await inReview();
    await approveAgain();
    expect((await confirm(shown)).body.status).toBe('paid');
  });

  it('for an address that the shop does not ship to fails the checkout', async () => {
    const { confirm, approveOnly, shown, charges } = await inReview({
      quoteShipping: ({ shippingAddress }) => (shippingAddress.country === 'US' ? [standard] : []),
    });
    approveOnly({ buyer: abroad });
    expect((await confirm(shown)).body.error.code).toBe('no_shipping');
    expect(charges()).toEqual([]);
  });

  it('by a payer who comes back while beforePayment runs is not charged', async () => {
    const { callback, release } = heldCallback();
    const { confirm, approveAgain, shown, calls } = await inReview({ beforePayment: callback });
    const confirming = confirm(shown);
    await expect.poll(() => callback.mock.calls.length).toBe(1);
    await approveAgain({ buyer: other });
    release();
    expect([await confirming, calls('do')]).toMatchObject([changed, []]);
  });

  it.runIf(ON_PAYFLOW).each([
    ['the first payer is charged', {}, 'paid', ['53.00']],
    ['another is not', other, 'open', []],
  ])('is left to Do while Get fails: %s', async (_, buyer, status, expected) => {
    const { confirm, approveOnly, simulator, shown, charges } = await inReview();
    approveOnly({ buyer });
    simulator.script(failedReadings(1));
    expect([(await confirm(shown)).body.status, charges()]).toEqual([status, expected]);
  });

  it.skipIf(ON_PAYFLOW)(
    'cannot be ruled out while PayPal is silent, so the review waits',
    async () => {
      const { confirm, submit, simulator, shown, charges } = await inReview();
      simulator.script(failedReadings(2));
      expect((await confirm(shown)).body.error.code).toBe('gateway_unavailable');
      const form = await submit({ choice: shown.amount });
      expect([form.status, charges()]).toEqual([502, []]);
      expect(await form.text()).toContain('name="approvalId"');
      expect((await confirm(shown)).body.status).toBe('paid');
    },
  );

  describe('just before the payment', () => {
    async function overtaken(buyer, fault) {
      const scene = await inReview();
      const held = holdCall(scene.simulator, 'do', 'before', fault);
      const confirming = scene.confirm(scene.shown);
      await held.reached;
      scene.approveOnly({ buyer });
      held.release();
      await confirming;
      await scene.pass();
      return { ...scene, checkout: await scene.record(scene.id) };
    }

    it.each([
      ['answered', {}],
      ['with its answer lost', { drop: 'after' }],
    ])('by another payer, %s, never puts the wrong one on a paid record', async (_, fault) => {
      const { checkout, charges, events } = await overtaken({ ...other, ...abroad }, fault);
      if (ON_PAYFLOW) {
        // Do names the payer, and is refused.
        expect([checkout.status, charges()]).toEqual(['open', []]);
        return;
      }
      const payer = { buyer: { id: other.payerId }, shippingAddress: { country: 'FR' } };
      const flagged = { ...payer, attention: [{ reason: 'approval_changed' }] };
      expect(checkout).toMatchObject({ ...flagged, status: 'paid' });
      expect(events.find(({ type }) => type === 'checkout.paid').data).toMatchObject(flagged);
    });

    it('at another address keeps the address that was priced', async () => {
      const { checkout } = await overtaken(abroad);
      expect(checkout).toMatchObject({
        capturedAmount: '53.00',
        shippingAddress: { country: 'US' },
        // Do carries the address, and REST's capture cannot.
        attention: byGateway({ payflow: [], rest: [{ reason: 'approval_changed' }] }),
      });
    });
  });

  it('does not let an old return address show beforePayment the wrong payer of a payment', async () => {
    const beforePayment = vi.fn();
    const { buyer, simulator, record } = await stage({ skipGet: true, beforePayment });
    const { id, returnUrl, redirectUrl } = await buyer.approve();
    const latestReturn = simulator.approve(redirectUrl, { buyer: other });
    await buyer.visit(returnUrl);
    await buyer.visit(latestReturn);
    expect(await record(id)).toMatchObject({ status: 'paid', buyer: { id: other.payerId } });
    expect(beforePayment.mock.lastCall[0].buyer.id).toBe(other.payerId);
  });
});

describe('callbacks', () => {
  it.each(['commit', 'continue'])(
    'beforePayment refuses in its own words under %s',
    async (userAction) => {
      const beforePayment = vi.fn(() => ({ refuse: 'Sold out.' }));
      const { confirm, calls } = await returned({ priceOrder, beforePayment }, { userAction });
      const { body } = await confirm({ shippingOption: 'next day' });
      expect(body).toMatchObject({
        status: 'failed',
        error: { code: 'refused', message: 'Sold out.' },
      });
      expect(beforePayment).toHaveBeenCalledExactlyOnceWith(
        expect.objectContaining({
          amount: userAction === 'commit' ? '30.00' : '33.10',
          shippingAddress: expect.objectContaining({ country: 'US' }),
        }),
      );
      expect(calls('do')).toEqual([]);
    },
  );

  const broken = () => Promise.reject(new Error('the warehouse is down'));

  it.each([
    ['quoteShipping', 'throws', broken],
    ['quoteShipping', 'gives a negative price', () => [{ ...standard, amount: '-4.00' }]],
    ['quoteShipping', 'gives half a cent', () => [{ ...standard, amount: '4.005' }]],
    ['quoteShipping', 'uses an id twice', () => [standard, standard]],
    ['beforePayment', 'throws', broken],
    ['beforePayment', 'answers false', () => false],
  ])('nothing is charged if %s %s', async (name, _, callback) => {
    const { confirm, calls, logs } = await returned({ [name]: callback });
    const { body } = await confirm();
    expect(body).toMatchObject({ status: 'failed', error: { code: 'unavailable' } });
    expect(JSON.stringify(body)).not.toContain('warehouse');
    expect(JSON.stringify(logs)).toContain(`${name} failed`);
    expect(calls('do')).toEqual([]);
  });
});

it.each(['confirm', 'cancel'])(
  'shows personal details during the review, and not after %s',
  async (action) => {
    const checkout = await returned({}, {}, { buyer: { phone: '408-555-0100' } });
    const page = async () =>
      (await checkout.buyer.visit(`${checkout.url}/checkouts/${checkout.id}/review`)).text();
    expect((await checkout.view()).review).toMatchObject({
      buyer: {
        name: 'Test Buyer',
        email: 'buyer@example.com',
        phone: byGateway({ payflow: '408-555-0100', rest: '4085550100' }),
      },
      shippingAddress: { street: '1 Main St' },
    });
    expect(await page()).toContain('1 Main St');
    const after = JSON.stringify([
      (await checkout[action]()).body,
      await checkout.view(),
      await page(),
    ]);
    expect(after).not.toMatch(/Test Buyer|example\.com|555-?0100|Main St/);
  },
);

it.each([
  ['Pay Now', {}, 'commit', byGateway({ payflow: ['set', 'do'], rest: ['set', 'patch', 'do'] })],
  ['a review', {}, 'continue', ['set', 'get']],
  ['a quote', { quoteShipping: () => [standard] }, 'commit', ['set', 'get']],
])('skips Get only where nothing needs it: %s', async (_, options, userAction, expected) => {
  const { calls } = await returned({ ...options, skipGet: true }, { userAction });
  expect(calls().map(({ call }) => call)).toEqual(expected);
});

describe('the review form', () => {
  it('keeps the text of buyers and merchants as text', async () => {
    const quoteShipping = () => [{ id: '"><i>', label: '<i>Post', amount: '4.00' }];
    const { buyer, url, id } = await returned(
      { quoteShipping },
      {},
      { buyer: { firstName: '<i>' } },
    );
    const page = await (await buyer.visit(`${url}/checkouts/${id}/review`)).text();
    expect(page).toContain('&#60;i&#62;Post');
    expect(page).not.toContain('<i>');
  });

  it('comes back with a note when its total is out of date', async () => {
    const { submit, charges } = await returned();
    const response = await submit({ choice: '30.00 next day' });
    expect(response.status).toBe(409);
    expect(await response.text()).toMatch(
      /Your order or details changed.*value="33\.10 next day"/s,
    );
    expect(charges()).toEqual([]);
  });

  it.each([
    [{ choice: '33.10 next day' }, ['33.10']],
    [{ choice: '33.10 next day', cancel: 'yes' }, []],
  ])(
    'leads back to the shop after %j, even if the checkout began in a popup',
    async (form, expected) => {
      const { submit, charges, buyer, id } = await returned({ priceOrder }, { mode: 'popup' });
      for (const response of [await submit(form), await submit(form)]) {
        expect(response.headers.get('location')).toBe(`${buyer.pageUrl}?payflow_checkout=${id}`);
      }
      expect(charges()).toEqual(expected);
    },
  );
});
