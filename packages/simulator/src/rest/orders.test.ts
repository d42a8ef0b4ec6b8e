import { describe, expect, it } from 'vitest';
import { HOUR, issueOf, orderOf, ORDERS, paymentsOf, start, UNIT, usd } from './app.fixture.js';

const total = (value) => ({ op: 'replace', path: `${UNIT}/amount`, value: usd(value) });
const item = { name: 'Mug', quantity: '2', unit_amount: usd('10.00') };
const itemized = (breakdown, line) => ({
  amount: { ...usd('20.00'), breakdown },
  items: [{ ...item, ...line }],
});

describe('an order over REST', () => {
  it('is approved on the page, and paid only by its capture', async () => {
    const { simulator, create, get, pay } = await start();
    const created = await create({
      ...itemized({ item_total: usd('20.00') }),
      context: { user_action: 'PAY_NOW' },
    });
    const { id, links } = created.body;
    expect([created.status, created.body.status]).toEqual([200, 'PAYER_ACTION_REQUIRED']);
    expect(issueOf(await pay(id))).toBe('422 ORDER_NOT_APPROVED');

    const page = links.find(({ rel }) => rel === 'payer-action').href;
    expect(await (await fetch(page)).text()).toMatch(/Mug.*Pay Now/s);
    const back = await fetch(page, {
      method: 'POST',
      body: new URLSearchParams({ decision: 'approve' }),
      redirect: 'manual',
    });
    expect(back.headers.get('location')).toBe(
      `http://127.0.0.1/return?token=${id}&PayerID=TESTBUYER2222`,
    );
    expect((await get(`${ORDERS}/${id}`)).body).toMatchObject({
      status: 'APPROVED',
      payer: { email_address: 'buyer@example.com' },
      purchase_units: [{ shipping: { address: { admin_area_2: 'San Jose' } } }],
    });
    expect(simulator.ledger()).toEqual([]);

    const [capture] = paymentsOf(await pay(id, { id: 'pay-1' })).captures;
    expect(capture).toMatchObject({
      status: 'COMPLETED',
      custom_id: 'cart-1',
      seller_receivable_breakdown: { paypal_fee: usd('0.60') },
    });
    expect(issueOf(await pay(id))).toBe('422 ORDER_ALREADY_CAPTURED');
    expect(simulator.ledger()).toEqual([
      {
        type: 'sale',
        status: 'completed',
        amount: '20.00',
        currency: 'USD',
        ppref: capture.id,
        token: id,
        custom: 'cart-1',
        requestId: 'pay-1',
      },
    ]);
  });

  it('is answered in brief unless the whole is preferred', async () => {
    const { approved, pay } = await start();
    const { body } = await pay(await approved(), { headers: { prefer: 'return=minimal' } });
    expect(Object.keys(body)).toEqual(['id', 'status', 'links']);
  });

  it.each([
    ['400 INVALID_PARAMETER_SYNTAX', { customid: 'misspelt' }],
    ['400 INVALID_PARAMETER_SYNTAX', { amount: usd(20) }],
    ['400 INVALID_PARAMETER_SYNTAX', { context: { locale: 'pt_BR' } }],
    ['400 INVALID_PARAMETER_SYNTAX', itemized({ itemtotal: usd('20.00') })],
    ['400 INVALID_PARAMETER_VALUE', { intent: 'ORDER' }],
    ['400 INVALID_STRING_LENGTH', { invoice_id: 'x'.repeat(128) }],
    ['400 MISSING_REQUIRED_PARAMETER', { amount: undefined }],
    ['422 CANNOT_BE_ZERO_OR_NEGATIVE', { amount: usd('0.00') }],
    ['422 DECIMAL_PRECISION', { amount: usd('1.005') }],
    ['422 DECIMAL_PRECISION', { amount: { currency_code: 'JPY', value: '100.00' } }],
    ['422 INVALID_CURRENCY_CODE', { amount: { currency_code: 'XXX', value: '1' } }],
    ['422 ITEM_TOTAL_REQUIRED', itemized(undefined)],
    ['422 ITEM_TOTAL_MISMATCH', itemized({ item_total: usd('20.00') }, { quantity: '3' })],
    ['422 TAX_TOTAL_REQUIRED', itemized({ item_total: usd('20.00') }, { tax: usd('1.00') })],
    ['422 AMOUNT_MISMATCH', itemized({ item_total: usd('20.00'), discount: usd('1.00') })],
    ['422 CANNOT_BE_NEGATIVE', itemized({ item_total: usd('20.00'), discount: usd('-1.00') })],
    ['422 MULTI_CURRENCY_ORDER', itemized({ item_total: { currency_code: 'EUR', value: '20' } })],
    ['422 SHIPPING_ADDRESS_INVALID', { context: { shipping_preference: 'SET_PROVIDED_ADDRESS' } }],
  ])('is refused with %s for %j', async (issue, order) => {
    const { create } = await start();
    expect(issueOf(await create(order))).toBe(issue);
  });

  it('is refused when it is not JSON', async () => {
    const { post } = await start();
    expect(issueOf(await post(ORDERS, '{"intent":'))).toBe('400 MALFORMED_REQUEST_JSON');
    expect(
      (await post(ORDERS, orderOf(), { headers: { 'content-type': 'text/plain' } })).status,
    ).toBe(415);
  });

  it('can be COMPLETED over a capture that is pending or declined', async () => {
    const { simulator, approved, pay } = await start();
    const outcomeOf = async (approval) => {
      const answer = await pay(await approved({}, approval));
      const [{ status, status_details }] = paymentsOf(answer).captures;
      return [answer.body.status, status, status_details?.reason];
    };
    expect(await outcomeOf({ outcome: 'echeck' })).toEqual(['COMPLETED', 'PENDING', 'ECHECK']);
    expect(await outcomeOf({ outcome: 'review' })).toEqual([
      'COMPLETED',
      'PENDING',
      'PENDING_REVIEW',
    ]);
    simulator.script({ call: 'do', outcome: 'decline' });
    expect(await outcomeOf()).toEqual(['COMPLETED', 'DECLINED', undefined]);
    expect(simulator.balance('cart-1').captured).toBe('0.00');
  });

  it('sends the buyer back after a declined instrument, and replays that refusal', async () => {
    const { simulator, approved, pay } = await start();
    const id = await approved({}, { outcome: 'funding-failure' });
    const declined = await pay(id, { id: 'first' });
    expect(issueOf(declined)).toBe('422 INSTRUMENT_DECLINED');
    simulator.approve(declined.body.links[0].href);
    expect(issueOf(await pay(id, { id: 'first' }))).toBe('422 INSTRUMENT_DECLINED');
    expect((await pay(id, { id: 'second' })).status).toBe(201);
  });

  it('refuses an invoice id that was paid, but only at capture', async () => {
    const { approved, sale, pay } = await start();
    await sale({ invoice_id: 'A-1' });
    expect(issueOf(await pay(await approved({ invoice_id: 'A-1' })))).toBe(
      '422 DUPLICATE_INVOICE_ID',
    );
  });

  it('vanishes after three hours, unless it was completed', async () => {
    const { simulator, approved, get, pay } = await start();
    const [left, paid] = [await approved(), await approved()];
    await pay(paid);
    simulator.advanceClock(3 * HOUR);
    expect(issueOf(await get(`${ORDERS}/${left}`))).toBe('404 INVALID_RESOURCE_ID');
    expect(issueOf(await pay(left))).toBe('404 INVALID_RESOURCE_ID');
    expect((await get(`${ORDERS}/${paid}`)).body.status).toBe('COMPLETED');
  });
});

describe('a patch', () => {
  it('sets what the capture takes, up to 15% over what was approved', async () => {
    const { approved, patch, pay } = await start();
    const id = await approved();
    expect((await patch(id, total('23.00'))).status).toBe(204);
    expect(paymentsOf(await pay(id)).captures[0].amount).toEqual(usd('23.00'));
    expect(issueOf(await patch(id, total('20.00')))).toBe('422 ORDER_ALREADY_COMPLETED');
  });

  it('needs the buyer again beyond that', async () => {
    const { simulator, approved, patch, pay } = await start();
    const id = await approved();
    await patch(id, total('23.01'));
    const refused = await pay(id);
    expect(issueOf(refused)).toBe('422 PAYER_ACTION_REQUIRED');
    simulator.approve(refused.body.links.find(({ rel }) => rel === 'payer-action').href);
    expect(paymentsOf(await pay(id)).captures[0].amount).toEqual(usd('23.01'));
  });

  it("replaces the buyer's address", async () => {
    const { approved, patch, pay } = await start();
    const id = await approved();
    const value = { address_line_1: 'Am Markt 2', admin_area_2: 'Ulm', country_code: 'DE' };
    await patch(id, { op: 'replace', path: `${UNIT}/shipping/address`, value });
    await patch(id, total('21.00'));
    expect((await pay(id)).body.purchase_units[0].shipping.address).toEqual(value);
  });

  it.each([
    ['422 NOT_PATCHABLE', { op: 'replace', path: `${UNIT}/amount/value`, value: '1.00' }],
    [
      '422 REFERENCE_ID_NOT_FOUND',
      { ...total('1.00'), path: "/purchase_units/@reference_id=='x'/amount" },
    ],
    ['422 ITEM_TOTAL_REQUIRED', { op: 'add', path: `${UNIT}/items`, value: [item] }],
    ['400 INVALID_PATCH_OPERATION', { op: 'replace', path: `${UNIT}/invoice_id`, value: 'A-1' }],
    ['400 INVALID_PATCH_OPERATION', { op: 'add', path: `${UNIT}/custom_id`, value: 'cart-2' }],
  ])('changes nothing when it is refused with %s', async (issue, bad) => {
    const { approved, patch, pay } = await start();
    const id = await approved();
    expect(issueOf(await patch(id, total('21.00'), bad))).toBe(issue);
    expect(paymentsOf(await pay(id)).captures[0].amount).toEqual(usd('20.00'));
  });
});
