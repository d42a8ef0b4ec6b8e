import { describe, expect, it } from 'vitest';
import { billSent, byGateway, failedReadings, ON_PAYFLOW } from '../support/gateway.js';
import { holdCall, stage } from '../support/stage.js';

describe('a purchase', () => {
  it('runs Set, Get and Do for the stored amount, with no cookie either way', async () => {
    const { buyer, calls, simulator, record } = await stage();
    const { id, returnUrl, redirectUrl } = await buyer.approve({
      items: [{ sku: 'lamp', quantity: 3 }],
      reference: 'A-1',
    });
    expect(await (await fetch(redirectUrl)).text()).toContain('Pay Now');
    if (ON_PAYFLOW) expect(new URL(redirectUrl).searchParams.get('useraction')).toBe('commit');

    const response = await buyer.visit(`${returnUrl}&AMT=0.01&amount=0.01`);

    expect(response.status).toBe(303);
    expect(response.headers.get('set-cookie')).toBeNull();
    expect(calls().map(({ call }) => call)).toEqual(['set', 'get', 'do']);
    expect(new Set(calls().map(({ requestId }) => requestId)).size).toBe(3);
    for (const call of ['set', 'do']) {
      expect(billSent(calls(), call)).toEqual({
        total: '120.24',
        items: '99.99',
        tax: '8.25',
        shipping: '12.00',
        firstLine: { unitPrice: '33.33', quantity: '3' },
        id,
      });
    }
    const [entry, ...others] = simulator.ledger();
    expect(others).toEqual([]);
    expect(await record(id)).toMatchObject({
      status: 'paid',
      amount: '120.24',
      capturedAmount: '120.24',
      reference: 'A-1',
      pricedBy: 'catalog',
      buyer: { email: expect.stringContaining('@') },
      shippingAddress: { country: 'US' },
      operations: [
        {
          type: 'sale',
          status: 'succeeded',
          ppref: entry.ppref,
          ...(ON_PAYFLOW && { pnref: entry.pnref }),
        },
      ],
    });
  });

  it('shows the buyer no personal detail', async () => {
    const { buyer } = await stage();
    expect(await buyer.buy()).toEqual({
      id: expect.any(String),
      status: 'paid',
      items: [{ name: 'Mug', quantity: 1 }],
      receiptUrl: expect.stringMatching(/\/checkouts\/chk_\w+\/receipt$/),
      amount: '12.50',
      currency: 'USD',
    });
  });

  it('stores the request id before Do leaves', async () => {
    const { buyer, simulator, record, calls } = await stage();
    const { id, returnUrl } = await buyer.approve();
    const held = holdCall(simulator, 'do', 'before');
    const returning = buyer.visit(returnUrl);
    await held.reached;
    const during = await record(id);
    held.release();
    await returning;
    expect(during).toMatchObject({
      status: 'processing',
      operations: [{ requestId: calls('do')[0].requestId }],
    });
  });

  it('pays once and tells the merchant once, for five returns at once and a reload', async () => {
    const { buyer, calls, simulator, pass, eventTypes } = await stage();
    const { returnUrl } = await buyer.approve({ mode: 'popup' });
    const responses = await Promise.all(Array.from({ length: 5 }, () => buyer.visit(returnUrl)));
    responses.push(await buyer.visit(returnUrl));
    for (const response of responses) expect(await response.text()).toContain('Paid $12.50');
    await pass();
    expect(calls('do')).toHaveLength(1);
    expect(simulator.ledger()).toHaveLength(1);
    expect(eventTypes()).toEqual(['checkout.paid']);
  });

  it("returns to the shop's exact address, with one parameter added", async () => {
    const { buyer } = await stage();
    const page = `${buyer.pageUrl}?a=1+2&b=%7e%&token=mine`;
    const { id, returnUrl } = await buyer.approve({
      pageUrl: `${page}&payflow_checkout=old#/cart?step=2`,
    });
    const response = await buyer.visit(returnUrl);
    expect(response.headers.get('location')).toBe(`${page}&payflow_checkout=${id}#/cart?step=2`);
  });

  it("reports a decline in its own words, and keeps the gateway's for the merchant", async () => {
    const { buyer, simulator, record } = await stage();
    const view = await buyer.buy({}, { outcome: 'decline' });
    expect(view).toMatchObject({ status: 'failed', error: { code: 'declined' } });
    expect(JSON.stringify(view)).not.toMatch(/10417|TRANSACTION_REFUSED/);
    expect((await record(view.id)).operations[0].gateway).toMatchObject(
      byGateway({
        payflow: { result: 12, paypalCode: 10417 },
        rest: { message: expect.stringContaining('TRANSACTION_REFUSED') },
      }),
    );
    expect(simulator.ledger()).toEqual([]);
  });

  it('sends a buyer who has not approved back to PayPal', async () => {
    const { buyer, calls, url } = await stage();
    const { id, redirectUrl } = await buyer.start();
    const token = new URL(redirectUrl).searchParams.get('token');
    const response = await buyer.visit(
      `${url}/checkouts/${id}/return?token=${token}&PayerID=MADEUP`,
    );
    expect(response.headers.get('location')).toBe(redirectUrl);
    expect(calls('do')).toEqual([]);
  });

  it.each([
    [4, 'paid', 1],
    [5, 'failed', 0],
  ])('after %i failures of Get ends %s', async (times, status, charges) => {
    const { buyer, calls, simulator } = await stage();
    simulator.script(failedReadings(times));
    const { id, returnUrl } = await buyer.approve();
    const statuses = [];
    for (let visit = 0; visit < 5; visit += 1) statuses.push((await buyer.visit(returnUrl)).status);
    expect(statuses).toEqual([502, 502, 502, 502, 303]);
    expect((await buyer.view(id)).status).toBe(status);
    expect(calls('do')).toHaveLength(charges);
  });

  it('does not pay for a HEAD request', async () => {
    const { buyer, calls } = await stage();
    await fetch((await buyer.approve()).returnUrl, { method: 'HEAD', redirect: 'manual' });
    expect(calls().map(({ call }) => call)).toEqual(['set']);
  });

  it('wakes a waiting status request', async () => {
    const { buyer } = await stage();
    const { id, returnUrl } = await buyer.approve();
    const waiting = buyer.view(id, '?seen=open');
    await buyer.visit(returnUrl);
    expect(['processing', 'paid']).toContain((await waiting).status);
  });

  it('can be made from a plain form', async () => {
    const { buyer, url, simulator } = await stage();
    const successUrl = `${buyer.pageUrl}/thanks`;
    const response = await fetch(`${url}/checkouts`, {
      method: 'POST',
      redirect: 'manual',
      headers: { origin: 'null' },
      body: new URLSearchParams({
        sku: 'mug',
        quantity: '2',
        email: '',
        buy: 'Buy',
        pageUrl: buyer.pageUrl,
        successUrl,
      }),
    });
    const back = await buyer.visit(simulator.approve(response.headers.get('location')));
    expect(back.headers.get('location')).toContain(`${successUrl}?payflow_checkout=chk_`);
    expect(simulator.ledger()).toMatchObject([{ amount: '25.00' }]);
  });
});

describe('a cancel', () => {
  it('is final: no Do follows a later return', async () => {
    const { buyer, simulator, calls } = await stage();
    const { id, returnUrl, redirectUrl } = await buyer.approve();
    await buyer.visit(simulator.cancel(redirectUrl));
    await buyer.visit(returnUrl);
    expect(await buyer.view(id)).toMatchObject({ status: 'canceled' });
    expect(calls('do')).toEqual([]);
  });

  it('wins while Get is under way', async () => {
    const { buyer, simulator, calls } = await stage();
    const { id, returnUrl } = await buyer.approve();
    const held = holdCall(simulator, 'get', 'after');
    const returning = buyer.visit(returnUrl);
    await held.reached;
    expect((await buyer.post(`/checkouts/${id}/cancel`)).body.status).toBe('canceled');
    held.release();
    await returning;
    expect(calls('do')).toEqual([]);
  });

  it('loses once Do is under way', async () => {
    const { buyer, simulator } = await stage();
    const { id, returnUrl } = await buyer.approve();
    const held = holdCall(simulator, 'do', 'before');
    const returning = buyer.visit(returnUrl);
    await held.reached;
    expect((await buyer.post(`/checkouts/${id}/cancel`)).body.status).toBe('processing');
    held.release();
    await returning;
    expect((await buyer.view(id)).status).toBe('paid');
  });
});

describe('beforePayment', () => {
  it('sees the buyer, and can refuse with a message that stays text', async () => {
    const { buyer, calls } = await stage({
      beforePayment: ({ shippingAddress }) => ({
        refuse: `<b>No</b> delivery to ${shippingAddress.country}`,
      }),
    });
    const { id, returnUrl } = await buyer.approve({ mode: 'popup' });
    const page = await (await buyer.visit(returnUrl)).text();
    expect(page).toContain('delivery to US');
    expect(page).not.toContain('<b>');
    expect((await buyer.view(id)).error).toEqual({
      code: 'refused',
      message: '<b>No</b> delivery to US',
    });
    expect(calls('do')).toEqual([]);
  });

  it.each([
    ['throws', () => Promise.reject(new Error('stock service down'))],
    ['returns false', () => false],
  ])('stops the payment if it %s', async (_, beforePayment) => {
    const { buyer, calls } = await stage({ beforePayment });
    expect(await buyer.buy()).toMatchObject({ status: 'failed', error: { code: 'unavailable' } });
    expect(calls('do')).toEqual([]);
  });
});
