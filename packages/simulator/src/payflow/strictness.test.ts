import { describe, expect, it } from 'vitest';
import { headersFor, LOGIN, SET, start } from '../merchant.fixture.js';

describe('transport', () => {
  it.each(['/', '/transaction'])('answers at %s as the gateway does', async (path) => {
    const { simulator } = await start();
    const init = { method: 'POST', headers: headersFor(), body: `${LOGIN}&${SET}` };
    const response = await fetch(simulator.url + path, init);
    expect(response.headers.get('content-type')).toBe('text/namevalue');
    expect(response.headers.get('connection')).toBe('close');
    expect(await response.text()).toMatch(
      /^RESULT=0&RESPMSG=Approved&TOKEN=EC-\w{17}&CORRELATIONID=\w{13}$/,
    );
  });

  it.each([
    ['X-VPS-REQUEST-ID', undefined],
    ['X-VPS-REQUEST-ID', 'x'.repeat(33)],
    ['X-VPS-CLIENT-TIMEOUT', undefined],
    ['X-VPS-CLIENT-TIMEOUT', '4.5'],
    ['Content-Type', 'application/x-www-form-urlencoded'],
  ])('refuses the header %s: %s', async (name, value) => {
    const { set } = await start();
    const answer = await set({}, { headers: { [name]: value } });
    expect(answer).toEqual({ RESULT: '7', RESPMSG: expect.stringContaining(name) });
  });

  it('refuses a chunked body', async () => {
    const { simulator } = await start();
    const body = new Blob([`${LOGIN}&${SET}`]).stream();
    const init = { method: 'POST', headers: headersFor(), body, duplex: 'half' };
    expect(await (await fetch(simulator.url, init)).text()).toMatch(/^RESULT=7&.*Content-Length/);
  });

  it('refuses an oversized body with a RESULT', async () => {
    const { set } = await start();
    expect((await set({ CUSTOM: 'x'.repeat(1_000_001) })).RESULT).toBe('9');
  });

  it.each(['partner', 'vendor', 'user', 'password'])('checks the %s', async (name) => {
    const { settings } = (await start()).simulator;
    const { partner, vendor, user, password } = settings;
    const { set } = await start({
      credentials: { partner, vendor, user, password, [name]: 'other' },
    });
    expect((await set()).RESULT).toBe('1');
  });

  it('takes a password full of syntax, and masks the whole login', async () => {
    const credentials = { partner: 'p', vendor: 'v', user: 'u', password: 'a&b=c+d%' };
    const { simulator, send } = await start({ credentials });
    expect((await send(`PARTNER=p&VENDOR=v&USER=u&PWD[8]=a&b=c+d%&${SET}`)).RESULT).toBe('0');
    const masked = { PARTNER: '***', VENDOR: '***', USER: '***', PWD: '***' };
    expect(simulator.exchanges()[0].request).toMatchObject(masked);
  });
});

describe('grammar', () => {
  it('reads byte tags, lower-case names, literal signs and a trailing ampersand', async () => {
    const { simulator, send } = await start();
    const extra = 'ORDERDESC[22]=Salt & Pepper&AMT=0.01&comment1[11]=茶 é 🍵&CUSTOM=1+1%20&';
    expect((await send(`${LOGIN}&${SET}&${extra}`)).RESULT).toBe('0');
    expect(simulator.exchanges()[0].request).toMatchObject({
      AMT: '12.50',
      ORDERDESC: 'Salt & Pepper&AMT=0.01',
      COMMENT1: '茶 é 🍵',
      CUSTOM: '1+1%20',
    });
  });

  it.each([
    ['an untagged ampersand', 'ORDERDESC=Salt & Pepper', '-6'],
    ['a doubled ampersand', 'ORDERDESC=a&&b', '-6'],
    ['an untagged equals sign', 'ORDERDESC=a=b', '7'],
    ['a tag that counts characters', 'ORDERDESC[5]=Crème&CUSTOM=x', '-7'],
    ['a tag past the end', 'ORDERDESC[9]=Tea', '-7'],
    ['an empty tag', 'ORDERDESC[]=', '-7'],
    ['a name sent twice', 'amt=0.01', '7'],
  ])('refuses %s', async (_name, extra, result) => {
    const { send } = await start();
    expect((await send(`${LOGIN}&${SET}&${extra}`)).RESULT).toBe(result);
  });

  it('refuses a request that is not UTF-8', async () => {
    const { send } = await start();
    const answer = await send(Buffer.from(`${LOGIN}&${SET}&ORDERDESC[5]=Crème`, 'latin1'));
    expect(answer.RESPMSG).toContain('ORDERDESC is not UTF-8');
  });

  it('tags only values that hold an ampersand, an equals sign or non-ASCII', async () => {
    const { approved, post, bodyOf } = await start();
    const buyer = { firstName: 'Zoë', lastName: "O'Hara + 5%", business: 'A & B' };
    const TOKEN = await approved({ CUSTOM: 'a=b' }, { buyer });
    const text = await (await post(bodyOf({ ACTION: 'G', TOKEN }))).text();
    expect(text).toContain('&CUSTOM[3]=a=b&');
    expect(text).toContain("&FIRSTNAME[4]=Zoë&LASTNAME=O'Hara + 5%&BUSINESS[5]=A & B&");
  });
});

describe('fields', () => {
  const line = { L_NAME0: 'Mug', L_COST0: '6.25', L_QTY0: '2', ITEMAMT: '12.50' };

  it.each([
    [{ CURRENCYCODE: 'USD' }, '7', 'CURRENCYCODE is not a field'],
    [{ L_AMT0: '12.50' }, '7', 'L_AMT0 is not a field'],
    [{ PAYERID: 'TESTBUYER0001' }, '7', 'PAYERID is not a field'],
    [{ ORDERDESC: '12" tray' }, '7', 'double quote'],
    [{ ...line, L_NAME0: 'x'.repeat(37) }, '7', 'L_NAME0 is longer than 36'],
    [{ ORDERDESC: 'é'.repeat(64) }, '7', 'ORDERDESC is longer than 127 bytes'],
    [{ RETURNURL: undefined }, '7', 'RETURNURL is required'],
    [{ CANCELURL: 'javascript:void(0)' }, '7', 'CANCELURL must be'],
    [{ HDRBACKCOLOR: '#ffffff' }, '7', 'HDRBACKCOLOR must be'],
    [{ SHIPTOCITY: 'Leeds' }, '7', 'lacks SHIPTOSTREET'],
    [{ ADDROVERRIDE: '1' }, '7', 'needs a shipping address'],
    [{ TENDER: 'C' }, '2', 'TENDER'],
    [{ TRXTYPE: '0' }, '3', 'TRXTYPE'],
    [{ ACTION: 'Q' }, '3', 'takes only'],
    [{ AMT: '12,50' }, '4', 'AMT'],
    [{ AMT: '12.5' }, '4', 'AMT'],
    [{ AMT: '-1' }, '4', 'AMT'],
    [{ AMT: '0.00' }, '4', 'AMT'],
    [{ AMT: '10000000.00' }, '4', 'AMT'],
    [{ MAXAMT: '12.49' }, '4', 'MAXAMT'],
    [{ AMT: '1200.50', CURRENCY: 'JPY' }, '4', 'fraction'],
    [{ CURRENCY: 'XXX' }, '6', 'XXX'],
    [{ ...line, L_COST0: '0.00' }, '7', 'L_COST0 is zero'],
    [{ ...line, L_QTY0: '1.5' }, '7', 'L_QTY0 must be'],
    [{ ...line, L_QTY0: undefined }, '7', 'L_QTY0 is required'],
    [{ ...line, L_COST2: '1.00', L_QTY2: '1' }, '7', 'no gaps'],
    [{ ...line, ITEMAMT: undefined }, '7', 'ITEMAMT is required'],
    [{ ...line, L_QTY0: '3' }, '7', /10413-.* ITEMAMT should be 18.75/],
    [{ ...line, L_TAXAMT0: '0.50', TAXAMT: '0.50' }, '7', /10413-.* TAXAMT should be 1.00/],
    [{ ...line, FREIGHTAMT: '0.01' }, '7', /10413-.* AMT should be 12.51/],
  ])('refuses %j', async (fields, result, cause) => {
    const { set } = await start();
    const answer = await set(fields);
    expect(answer.RESPMSG).toMatch(cause);
    expect(answer.RESULT).toBe(result);
  });

  it.each([
    { ...line, L_NAME0: 'x'.repeat(36) },
    { L_COST1: '15.00', L_QTY1: '1', L_COST2: '-2.50', L_QTY2: '1', ITEMAMT: '12.50' },
    {
      ...line,
      L_TAXAMT0: '0.10',
      TAXAMT: '0.20',
      FREIGHTAMT: '4.00',
      HANDLINGAMT: '1.00',
      INSURANCEAMT: '0.30',
      DISCOUNT: '2.00',
      AMT: '16.00',
    },
    { AMT: '1', CURRENCY: undefined },
    { AMT: '8000.00', CURRENCY: 'JPY' },
  ])('takes %j', async (fields) => {
    const { set } = await start();
    expect(await set(fields)).toMatchObject({ RESULT: '0', RESPMSG: 'Approved' });
  });
});
