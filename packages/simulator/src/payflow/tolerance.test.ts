import { describe, expect, it } from 'vitest';
import { start } from '../merchant.fixture.js';

const DAY = 24 * 60 * 60 * 1000;
const LINE = { L_COST0: '2.50', L_QTY0: '2', L_SKU0: 'TEA-9', L_ITEMNUMBER0: '9', ITEMAMT: '5.00' };
const INVOICE = {
  ...LINE,
  AMT: '5.00',
  CURRENCY: 'USD',
  COMMENT1: 'Spring',
  BILLTOEMAIL: 'mia@example.com',
};
const SCHEDULE = {
  ACTION: 'A',
  PROFILENAME: 'Tea',
  AMT: '7.00',
  START: '03012031',
  TERM: '6',
  PAYPERIOD: 'MONT',
};

async function afterDo(TRXTYPE, setFields) {
  const scene = await start({ now: () => Date.UTC(2031, 0, 10) });
  const TOKEN = await scene.approved({ TRXTYPE, ...setFields });
  const payment = await scene.pay(TOKEN, { TRXTYPE });
  const call = (TRXTYPE, fields) => scene.send(scene.bodyOf({ TRXTYPE, ...fields }));
  return { ...scene, TOKEN, payment, call };
}

describe('a call on an earlier transaction', () => {
  it.each([
    ['authorize', 'O', 'A', {}],
    ['reauthorize', 'A', 'A', { DOREAUTHORIZATION: '1' }],
    ['capture', 'A', 'D', {}],
    ['void', 'A', 'V', {}],
    ['refund', 'S', 'C', {}],
    ['inquiry', 'S', 'I', {}],
  ])(
    'such as %s takes an invoice and no tender, but no misspelt name',
    async (name, intent, type, own) => {
      const { call, payment, simulator } = await afterDo(intent);
      simulator.advanceClock(4 * DAY);
      const fields = { ...INVOICE, ...own, ORIGID: payment.PNREF, TENDER: undefined };
      expect((await call(type, { ...fields, COMENT2: 'x' })).RESPMSG).toContain('COMENT2 is not');
      expect((await call(type, { ...fields, TENDER: 'Q' })).RESULT).toBe('2');
      expect((await call(type, fields)).RESULT).toBe('0');
      expect(simulator.exchanges().at(-1).call).toBe(name);
    },
  );

  it.each([
    [{ L_QTY0: '3' }, '10413'],
    [{ AMT: '5.01' }, '10413'],
    [{ CURRENCY: 'EUR' }, '10444'],
    [{ ORIGPPREF: 'ANOTHERPAYMENT001' }, 'not both'],
  ])('is refused with %j', async (wrong, cause) => {
    const { call, payment } = await afterDo('S');
    expect((await call('C', { ...INVOICE, ORIGID: payment.PNREF, ...wrong })).RESPMSG).toContain(
      cause,
    );
  });

  it('is a reauthorization when it has the shape of a Do with no token', async () => {
    const { call, payment, simulator } = await afterDo('A');
    simulator.advanceClock(4 * DAY);
    const blankDo = { ACTION: 'D', TOKEN: '', PAYERID: '', AMT: '11.00' };
    await call('A', { ...blankDo, DOREAUTHORIZATION: '1', ORIGID: payment.PNREF });
    expect(simulator.ledger().at(-1)).toMatchObject({ type: 'reauthorization', amount: '11.00' });
  });
});

describe('a checkout', () => {
  it('needs its tender', async () => {
    const { set } = await start();
    expect((await set({ TENDER: undefined })).RESULT).toBe('2');
  });

  it("is paid in Set's currency, and notifies Set's URL, when Do names neither", async () => {
    const { approved, pay, simulator } = await start({ sendIpns: false });
    const NOTIFYURL = 'http://127.0.0.1/notify';
    await pay(await approved({ CURRENCY: 'CHF', NOTIFYURL }), { CURRENCY: undefined });
    expect(simulator.ipns()).toMatchObject([{ url: NOTIFYURL, fields: { mc_currency: 'CHF' } }]);
  });

  it.each([
    [undefined, ['SHIPTONAME', 'EMAIL', 'BILLTOEMAIL', 'SHIPTOFIRSTNAME']],
    ['manual', ['SHIPTONAME', 'EMAIL']],
    ['sdk', ['BILLTOEMAIL', 'SHIPTOFIRSTNAME']],
  ])('with the spelling %s has Get answer %j', async (spelling, names) => {
    const { approved, get } = await start({ spelling });
    const answer = await get(await approved());
    const all = ['SHIPTONAME', 'EMAIL', 'BILLTOEMAIL', 'SHIPTOFIRSTNAME'];
    expect(all.filter((name) => name in answer)).toEqual(names);
  });

  it("takes the recipient's name in parts", async () => {
    const { approved, get } = await start();
    const token = await approved({
      ADDROVERRIDE: '1',
      SHIPTOFIRSTNAME: 'Jan',
      SHIPTOLASTNAME: 'Roth',
      SHIPTOSTREET: 'Ufer 4',
      SHIPTOCITY: 'Berlin',
      SHIPTOSTATE: '',
      SHIPTOZIP: '10999',
      SHIPTOCOUNTRY: 'DE',
    });
    expect((await get(token)).SHIPTONAME).toBe('Jan Roth');
  });
});

describe('an agreement', () => {
  it('is made by a call that repeats the amount and names the right buyer', async () => {
    const { approved, pay } = await start();
    const free = { TRXTYPE: 'A', AMT: '0.00' };
    const token = await approved({ ...free, BILLINGTYPE: 'MerchantInitiatedBilling' });
    expect(
      (await pay(token, { ...free, ACTION: 'X', PAYERID: 'SOMEONEELSE01' })).RESPMSG,
    ).toContain('10406');
    expect((await pay(token, { ...free, ACTION: 'X' })).BAID).toMatch(/^B-/);
  });

  it('is charged with an empty token and no currency, but not with a real token', async () => {
    const { call, payment, TOKEN } = await afterDo('S', {
      BILLINGTYPE: 'MerchantInitiatedBilling',
    });
    const charge = { ACTION: 'D', BAID: payment.BAID, AMT: '3', TOKEN: '', PAYERID: '' };
    expect((await call('S', charge)).RESULT).toBe('0');
    expect((await call('S', { ...charge, TOKEN })).RESPMSG).toContain('TOKEN must be empty');
  });
});

describe('a profile', () => {
  it('is added by ORIGID with a first charge, and read with no tender', async () => {
    const { call, payment, simulator } = await afterDo('S', { BILLINGTYPE: 'RecurringBilling' });
    const add = { ...SCHEDULE, ORIGID: payment.PNREF, OPTIONALTRX: 'S' };
    expect((await call('R', add)).RESPMSG).toContain('OPTIONALTRXAMT is required');
    expect(simulator.profiles()).toEqual([]);
    const { PROFILEID, TRXPNREF } = await call('R', { ...add, OPTIONALTRXAMT: '2.00' });
    expect(simulator.ledger().at(-1)).toMatchObject({ amount: '2.00', pnref: TRXPNREF });
    const inquiry = { ACTION: 'I', ORIGPROFILEID: PROFILEID, TENDER: undefined };
    expect((await call('R', { ...inquiry, PAYMENTHISTORY: 'O' })).P_PNREF1).toBe(TRXPNREF);
    expect(await call('R', { ...inquiry, PAYMENTHISTORY: 'Y' })).not.toHaveProperty('P_PNREF1');
  });

  it('is added from a Set that numbers its agreement', async () => {
    const { call, TOKEN } = await afterDo('S', {
      L_BILLINGTYPE0: 'RecurringPayments',
      L_BILLINGAGREEMENTDESCRIPTION0: 'Tea',
    });
    expect((await call('R', { ...SCHEDULE, TOKEN, BA_DESC: 'Tea' })).PROFILEID).toMatch(/^I-/);
  });
});
