import { describe, expect, it } from 'vitest';
import { start } from '../../merchant.fixture.js';

const DAY = 24 * 60 * 60 * 1000;

async function afterDo(TRXTYPE, setFields) {
  const scene = await start({ now: () => Date.UTC(2030, 0, 15, 12) });
  const order = { TRXTYPE, AMT: '100.00', CUSTOM: 'c1' };
  const TOKEN = await scene.approved({ ...order, ...setFields });
  const payment = await scene.pay(TOKEN, order);
  const call = (TRXTYPE, fields) => scene.send(scene.bodyOf({ TRXTYPE, ...fields }));
  const result = async (type, fields) =>
    (await call(type, { ORIGID: payment.PNREF, ...fields })).RESULT;
  return { ...scene, TOKEN, payment, call, result };
}

describe('calls after the sale', () => {
  it('release the rest of an authorization unless told not to', async () => {
    const { result, simulator } = await afterDo('A');
    expect(await result('D', { AMT: '30.00', CAPTURECOMPLETE: 'N' })).toBe('0');
    expect(simulator.balance('c1')).toEqual({
      captured: '30.00',
      refunded: '0.00',
      capturable: '70.00',
    });
    expect(await result('D', { AMT: '85.01' })).toBe('111');
    expect(await result('D', { AMT: '10.00' })).toBe('0');
    expect([await result('D', { AMT: '10.00' }), await result('V')]).toEqual(['111', '108']);
  });

  it.each([
    ['S', 'D', '111'],
    ['S', 'V', '108'],
    ['A', 'C', '105'],
    ['A', 'A', '110'],
    ['O', 'D', '111'],
  ])('on a %s refuse a %s', async (intent, type, code) => {
    expect(await (await afterDo(intent)).result(type)).toBe(code);
  });

  it('take a PNREF, never a PPREF, and refund no more than was paid', async () => {
    const { result, payment } = await afterDo('S');
    expect(await result('C', { ORIGID: payment.PPREF })).toBe('7');
    expect(await result('C', { AMT: '60.00' })).toBe('0');
    expect([await result('C', { AMT: '40.01' }), await result('C')]).toEqual(['105', '105']);
  });

  it('keep to the honor period and the 29 days, and capture by the newest PNREF', async () => {
    const { result, call, payment, simulator } = await afterDo('A');
    expect(await result('A', { DOREAUTHORIZATION: '1' })).toBe('200');
    simulator.advanceClock(3 * DAY);
    const { PNREF } = await call('A', { ORIGID: payment.PNREF, DOREAUTHORIZATION: '1' });
    const part = { AMT: '1.00', CAPTURECOMPLETE: 'N' };
    expect([await result('D', part), await result('D', { ...part, ORIGID: PNREF })]).toEqual([
      '111',
      '0',
    ]);
    simulator.advanceClock(26 * DAY);
    expect(await result('D', { ...part, ORIGID: PNREF })).toBe('111');
  });
});

describe('an agreement', () => {
  it('is charged by one id, updated with no TRXTYPE, and dead once canceled', async () => {
    const { result, call, payment } = await afterDo('S', {
      BILLINGTYPE: 'MerchantInitiatedBilling',
    });
    const { BAID } = payment;
    const charge = { ACTION: 'D', AMT: '5.00', CURRENCY: 'USD' };
    expect([await result('S', charge), await result('S', { ...charge, BAID })]).toEqual(['0', '7']);
    const cancel = { ACTION: 'U', BAID, BA_STATUS: 'cancel' };
    expect((await call('S', cancel)).RESULT).toBe('3');
    expect((await call(undefined, cancel)).RESULT).toBe('0');
    expect((await call('S', { ...charge, BAID })).RESPMSG).toContain('10201');
  });
});

describe('a profile', () => {
  const terms = {
    ACTION: 'A',
    PROFILENAME: 'Club',
    AMT: '9.00',
    START: '01312030',
    TERM: '3',
    PAYPERIOD: 'MONT',
  };

  it('pays on its days until its term ends', async () => {
    const { call, payment, simulator } = await afterDo('S', { BILLINGTYPE: 'RecurringBilling' });
    const { BAID } = payment;
    expect((await call('R', { ...terms, BAID, START: '01152030' })).RESULT).toBe('7');
    const { PROFILEID: ORIGPROFILEID } = await call('R', { ...terms, BAID });
    simulator.failNextPayment(ORIGPROFILEID);
    simulator.advanceClock(365 * DAY);
    expect(await call('R', { ACTION: 'I', ORIGPROFILEID })).toMatchObject({
      STATUS: 'EXPIRED',
      NUMFAILPAYMENTS: '1',
    });
    const history = await call('R', { ACTION: 'I', ORIGPROFILEID, PAYMENTHISTORY: 'Y' });
    expect(history).toMatchObject({
      P_RESULT1: '12',
      P_TRANSTIME2: '28-Feb-30 12:00AM',
      P_RESULT3: '0',
    });
    expect(history).not.toHaveProperty('P_RESULT4');
  });

  it("from a token needs Set's description, while the token lives", async () => {
    const { call, TOKEN, simulator } = await afterDo('S', {
      BILLINGTYPE: 'RecurringPayments',
      BA_DESC: 'Club',
    });
    const add = (BA_DESC) => call('R', { ...terms, TOKEN, BA_DESC });
    expect((await add('Other')).RESULT).toBe('31');
    expect((await add('Club')).PROFILEID).toMatch(/^I-/);
    simulator.advanceClock(DAY);
    expect((await add('Club')).RESPMSG).toContain('10411');
  });
});
