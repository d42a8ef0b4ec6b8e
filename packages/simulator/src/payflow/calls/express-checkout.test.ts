import { describe, expect, it } from 'vitest';
import { CANCEL_URL, start } from '../../merchant.fixture.js';

const THREE_HOURS = 3 * 60 * 60 * 1000;

describe('Do', () => {
  it.each([
    ['S', 'sale', 'completed', 'completed'],
    ['A', 'authorization', 'open', 'authorization'],
    ['O', 'order', 'open', 'order'],
  ])('records TRXTYPE=%s in the ledger', async (TRXTYPE, type, status, PENDINGREASON) => {
    const { simulator, approved, pay } = await start();
    const token = await approved({ TRXTYPE, CUSTOM: 'c1' });
    const answer = await pay(token, { TRXTYPE, INVNUM: 'A-1', AMT: '14.00' }, { id: 'do-1' });
    expect(answer).toMatchObject({ RESULT: '0', PENDINGREASON });
    expect(answer.PNREF).toMatch(/^\w{12}$/);
    expect(answer.PPREF).toMatch(/^\w{17}$/);
    expect(simulator.ledger()).toEqual([
      {
        type,
        status,
        amount: '14.00',
        currency: 'USD',
        pnref: answer.PNREF,
        ppref: answer.PPREF,
        token,
        custom: 'c1',
        invoiceNumber: 'A-1',
        requestId: 'do-1',
      },
    ]);
  });

  it('records yen whole', async () => {
    const { simulator, approved, pay } = await start();
    const yen = { AMT: '8000', CURRENCY: 'JPY' };
    await pay(await approved(yen), yen);
    expect(simulator.ledger()).toMatchObject([{ amount: '8000', currency: 'JPY' }]);
  });

  it('pays a token once', async () => {
    const { simulator, approved, pay } = await start();
    const token = await approved();
    await pay(token);
    expect((await pay(token)).RESPMSG).toContain('10415-');
    expect(() => simulator.approve(token)).toThrow('pays only once');
    expect(simulator.ledger()).toHaveLength(1);
  });

  it.each([
    [{ TOKEN: 'EC-UNKNOWN' }, '10410-'],
    [{ PAYERID: undefined }, '10419-'],
    [{ PAYERID: 'SOMEONEELSE01' }, '10406-'],
    [{ CURRENCY: 'EUR' }, '10444-'],
    [{ ITEMAMT: '1.00' }, '10413-'],
    [{ TRXTYPE: 'A' }, 'Invalid transaction type'],
    [{ AMT: '20.01' }, 'above MAXAMT'],
  ])('refuses %j and leaves the token payable', async (fields, cause) => {
    const { simulator, approved, pay } = await start();
    const token = await approved({ MAXAMT: '20.00' });
    expect((await pay(token, fields)).RESPMSG).toContain(cause);
    expect(simulator.ledger()).toEqual([]);
    expect((await pay(token)).RESULT).toBe('0');
  });

  it('refuses an invoice number that has been paid', async () => {
    const { approved, pay } = await start();
    await pay(await approved(), { INVNUM: 'A-1' });
    expect((await pay(await approved(), { INVNUM: 'A-1' })).RESPMSG).toContain('10412-');
  });

  it('declines when the buyer chose a decline', async () => {
    const { simulator, approved, pay } = await start();
    const answer = await pay(await approved({}, { outcome: 'decline' }));
    expect(answer).toMatchObject({ RESULT: '12', RESPMSG: expect.stringContaining('10417-') });
    expect(simulator.ledger()).toEqual([]);
  });

  it('leaves an eCheck pending', async () => {
    const { simulator, approved, pay } = await start();
    const answer = await pay(await approved({}, { outcome: 'echeck' }));
    expect(answer).toMatchObject({ RESULT: '0', PENDINGREASON: 'echeck', PAYMENTTYPE: 'echeck' });
    expect(simulator.ledger()).toMatchObject([{ status: 'pending' }]);
  });

  it('needs a new approval and a new request id after a funding failure', async () => {
    const { simulator, approved, pay } = await start();
    const token = await approved({}, { outcome: 'funding-failure' });
    const failure = await pay(token, {}, { id: 'first' });
    expect(failure).toMatchObject({ RESULT: '1000', RESPMSG: expect.stringContaining('10486-') });
    expect((await pay(token)).RESPMSG).toContain('10485-');
    simulator.approve(token);
    expect(await pay(token, {}, { id: 'first' })).toEqual({ ...failure, DUPLICATE: '1' });
    expect((await pay(token)).RESULT).toBe('0');
  });
});

describe('Get', () => {
  it('names the buyer only after approval, and never the amount', async () => {
    const { simulator, set, get } = await start();
    const { TOKEN } = await set({ CUSTOM: 'c1' });
    expect(Object.keys(await get(TOKEN))).toEqual([
      'RESULT',
      'RESPMSG',
      'TOKEN',
      'CUSTOM',
      'CORRELATIONID',
    ]);
    simulator.approve(TOKEN, { buyer: { email: 'other@example.com' } });
    const details = await get(TOKEN);
    expect(details).toMatchObject({ EMAIL: 'other@example.com', SHIPTOCITY: 'San Jose' });
    expect(details).not.toHaveProperty('AMT');
  });

  it('follows the address switches of Set', async () => {
    const { approved, get } = await start();
    const hidden = await get(await approved({ NOSHIPPING: '1', REQBILLINGADDRESS: '1' }));
    expect(hidden).not.toHaveProperty('SHIPTOSTREET');
    expect(hidden).toMatchObject({ STREET: '1 Main St', ADDRESSSTATUS: 'Y' });

    const address = {
      SHIPTOSTREET: '2 High St',
      SHIPTOCITY: 'Leeds',
      SHIPTOZIP: 'LS1',
      SHIPTOCOUNTRY: 'GB',
    };
    const token = await approved({ ...address, SHIPTOSTATE: '', ADDROVERRIDE: '1' });
    expect(await get(token)).toMatchObject(address);
  });

  it('refuses an unknown token, and a TRXTYPE other than that of Set', async () => {
    const { approved, get } = await start();
    expect((await get('EC-UNKNOWN')).RESPMSG).toBe('Field format error: Invalid Token');
    expect((await get(await approved(), { TRXTYPE: 'A' })).RESULT).toBe('3');
  });
});

describe('a token', () => {
  it('lives three hours', async () => {
    const { simulator, approved, get, pay } = await start({ now: () => 0 });
    const token = await approved();
    simulator.advanceClock(THREE_HOURS - 1);
    expect((await get(token)).RESULT).toBe('0');
    simulator.advanceClock(1);
    expect((await get(token)).RESPMSG).toContain('10411-');
    expect((await pay(token)).RESPMSG).toContain('10411-');
    expect(() => simulator.approve(token)).toThrow('three hours');
  });

  it('needs a new approval after Set updates it', async () => {
    const { approved, set, pay } = await start();
    const TOKEN = await approved();
    expect(await set({ TOKEN, AMT: '99.00' })).toMatchObject({ RESULT: '0', TOKEN });
    expect((await pay(TOKEN)).RESPMSG).toContain('10485-');
  });

  it('joins the query that the return URL already has', async () => {
    const { simulator, set } = await start();
    const { TOKEN } = await set({ RETURNURL: 'http://127.0.0.1/r?a=b%20c#top' });
    expect(simulator.approve(`${simulator.url}/checkoutnow?token=${TOKEN}`)).toBe(
      `http://127.0.0.1/r?a=b%20c&token=${TOKEN}&PayerID=TESTBUYER0001#top`,
    );
    expect(simulator.cancel(TOKEN)).toBe(`${CANCEL_URL}?token=${TOKEN}`);
  });
});
