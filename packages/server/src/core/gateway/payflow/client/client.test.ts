import { describe, expect, it } from 'vitest';
import { APPROVED, doParams, login, setParams, startGateway } from './gateway.fixture.js';
import { PayflowClient, PayflowRequestError } from './index.js';

const common = {
  PARTNER: 'PayPal',
  VENDOR: 'mugshop',
  USER: 'mugshop',
  PWD: 'a&b=c+d%',
  TENDER: 'P',
};
const address = { street: '4 Kiln Lane', city: 'Leeds', postalCode: 'LS1 1AA', country: 'GB' };

async function sentBySet(params, options) {
  const { client, requests } = await startGateway([APPROVED], options);
  await client.setExpressCheckout({ ...setParams, ...params });
  return requests[0];
}

describe('fields on the wire', () => {
  it('Set sends every option', async () => {
    const { fields } = await sentBySet({
      intent: 'authorization',
      description: 'Mugs',
      custom: 'c-1',
      invoiceNumber: 'INV-1',
      shippingAddress: { ...address, name: 'Zoë', street2: 'Flat 2', state: 'Yorkshire' },
      phone: '+441130000000',
      comment1: 'one',
      comment2: 'two',
      token: 'EC-OLD',
      maxAmount: '30',
      email: 'zoe@example.com',
      noShipping: false,
      addressOverride: true,
      requireConfirmedShipping: true,
      requireBillingAddress: true,
      allowNote: true,
      paymentType: 'instantonly',
      locale: 'GB',
      pageStyle: 'plain',
      headerImage: 'https://shop.example/h.png',
      headerBorderColor: '111111',
      headerBackgroundColor: '222222',
      pageColor: 'ffEEdd',
      agreement: { type: 'MerchantInitiatedBilling', description: 'Refills', custom: 'a-1' },
    });
    expect(fields).toEqual({
      ...common,
      ACTION: 'S',
      TRXTYPE: 'A',
      AMT: '25.00',
      CURRENCY: 'USD',
      RETURNURL: 'https://shop.example/return?a=1&b=2',
      CANCELURL: 'https://shop.example/cancel',
      ORDERDESC: 'Mugs',
      CUSTOM: 'c-1',
      INVNUM: 'INV-1',
      SHIPTONAME: 'Zoë',
      SHIPTOSTREET: '4 Kiln Lane',
      SHIPTOSTREET2: 'Flat 2',
      SHIPTOCITY: 'Leeds',
      SHIPTOSTATE: 'Yorkshire',
      SHIPTOZIP: 'LS1 1AA',
      SHIPTOCOUNTRY: 'GB',
      PHONENUM: '+441130000000',
      COMMENT1: 'one',
      COMMENT2: 'two',
      TOKEN: 'EC-OLD',
      MAXAMT: '30.00',
      EMAIL: 'zoe@example.com',
      NOSHIPPING: '0',
      ADDROVERRIDE: '1',
      REQCONFIRMSHIPPING: '1',
      REQBILLINGADDRESS: '1',
      ALLOWNOTE: '1',
      PAYMENTTYPE: 'instantonly',
      LOCALECODE: 'GB',
      PAGESTYLE: 'plain',
      HDRIMG: 'https://shop.example/h.png',
      HDRBORDERCOLOR: '111111',
      HDRBACKCOLOR: '222222',
      PAYFLOWCOLOR: 'ffEEdd',
      BILLINGTYPE: 'MerchantInitiatedBilling',
      BA_DESC: 'Refills',
      BA_CUSTOM: 'a-1',
    });
  });

  it('Get sends the token, as the named user', async () => {
    const { client, requests } = await startGateway([APPROVED], { user: 'till' });
    await client.getExpressCheckoutDetails({ intent: 'order', token: 'EC-1' });
    expect(requests[0].fields).toEqual({
      ...common,
      USER: 'till',
      ACTION: 'G',
      TRXTYPE: 'O',
      TOKEN: 'EC-1',
    });
  });

  it('Do sends every option', async () => {
    const { client, requests } = await startGateway();
    await client.doExpressCheckoutPayment({
      ...doParams,
      notifyUrl: 'https://shop.example/ipn',
      buttonSource: 'Partner_EC',
      customerIp: '203.0.113.7',
      orderUrl: 'https://shop.example/o/1',
      customerReference: 'Ref1',
      verbosity: 'HIGH',
    });
    expect(requests[0].fields).toEqual({
      ...common,
      ACTION: 'D',
      TRXTYPE: 'S',
      AMT: '25.00',
      CURRENCY: 'USD',
      TOKEN: 'EC-TEST1',
      PAYERID: 'PAYER1',
      NOTIFYURL: 'https://shop.example/ipn',
      BUTTONSOURCE: 'Partner_EC',
      CUSTIP: '203.0.113.7',
      ORDERURL: 'https://shop.example/o/1',
      CUSTREF: 'Ref1',
      VERBOSITY: 'HIGH',
    });
  });

  it.each([
    ['::ffff:203.0.113.7', '203.0.113.7'],
    ['2001:db8::7', undefined],
  ])('the buyer at %s is sent as %s', async (customerIp, sent) => {
    const { client, requests } = await startGateway();
    await client.doExpressCheckoutPayment({ ...doParams, customerIp });
    expect(requests[0].fields.CUSTIP).toBe(sent);
  });

  it('an address with no state gets a placeholder', async () => {
    expect((await sentBySet({ shippingAddress: address })).fields.SHIPTOSTATE).toBe('N/A');
  });

  it('an agreement needs no purchase', async () => {
    const agreement = { type: 'RecurringBilling' };
    const { fields } = await sentBySet({ intent: 'authorization', amount: '0', agreement });
    expect(fields).toMatchObject({ TRXTYPE: 'A', AMT: '0.00', BILLINGTYPE: 'RecurringBilling' });
  });
});

describe('text', () => {
  const named = (name) => ({ items: [{ name, unitPrice: '25.00', quantity: 1 }] });

  it('cannot add a field', async () => {
    const { body, fields } = await sentBySet(named('Salt & Pepper&AMT=0.01'));
    expect(body).toContain('&L_NAME0[22]=Salt & Pepper&AMT=0.01&');
    expect(body).toContain('&PWD[8]=a&b=c+d%&');
    expect(fields.AMT).toBe('25.00');
  });

  it.each([
    ['12" tray', '12 tray'],
    [' two\r\nlines\0 ', 'two lines'],
    ['Crème 抹茶 🍵', 'Crème 抹茶 🍵'],
    ['x'.repeat(99), 'x'.repeat(36)],
    ['茶'.repeat(13), '茶'.repeat(12)],
    [`${'x'.repeat(30)}🇯🇵`, 'x'.repeat(30)],
    [`${'x'.repeat(35)}e\u0301`, 'x'.repeat(35)],
    ['""\n', 'Item 1'],
  ])('the name %j goes as %j', async (name, sent) => {
    const { fields } = await sentBySet(named(name));
    expect(fields).toMatchObject({ L_NAME0: sent, L_COST0: '25.00' });
  });

  it('is folded to ASCII on request, but addresses and credentials are not', async () => {
    const { fields } = await sentBySet(
      {
        ...named('抹茶'),
        description: 'Crème 抹茶 Größe ＂L＂',
        shippingAddress: { ...address, city: 'Köln' },
      },
      { ascii: true, password: ' pä"ss ' },
    );
    expect(fields).toMatchObject({
      L_NAME0: 'Item 1',
      ORDERDESC: 'Creme Grosse L',
      SHIPTOCITY: 'Köln',
      PWD: ' pä"ss ',
    });
  });
});

describe('bad parameters', () => {
  async function expectRefusal(method, params, field) {
    const { client, requests } = await startGateway();
    const error = await client[method](params).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(PayflowRequestError);
    expect(error.field).toBe(field);
    expect(requests).toEqual([]);
  }

  it.each([
    ['intent', { intent: 'toString' }],
    ['amount', { amount: '0.00' }],
    ['amount', { amount: '0.00', agreement: { type: 'RecurringBilling' } }],
    ['maxAmount', { maxAmount: '24.99' }],
    ['returnUrl', { returnUrl: '/return' }],
    ['cancelUrl', { cancelUrl: undefined }],
    ['custom', { custom: 'x'.repeat(257) }],
    ['invoiceNumber', { invoiceNumber: 1001 }],
    ['noShipping', { noShipping: 'false' }],
    ['pageColor', { pageColor: '#ffffff' }],
    ['agreement.type', { agreement: { type: 'Monthly' } }],
    ['shippingAddress.street', { shippingAddress: { ...address, street: 'x'.repeat(31) } }],
    ['shippingAddress.street', { shippingAddress: { ...address, street: 'a\nb' } }],
    ['shippingAddress.city', { shippingAddress: { ...address, city: '' } }],
    ['shippingAddress.country', { shippingAddress: { ...address, country: 'gb' } }],
  ])('Set names a bad %s and sends nothing', (field, params) =>
    expectRefusal('setExpressCheckout', { ...setParams, ...params }, field),
  );

  it.each([
    ['amount', '0'],
    ['token', ''],
    ['payerId', undefined],
    ['customerIp', 'localhost'],
    ['customerReference', 'A-1'],
  ])('Do names a bad %s and sends nothing', (field, value) =>
    expectRefusal('doExpressCheckoutPayment', { ...doParams, [field]: value }, field),
  );

  it.each([
    [{ env: 'test' }, 'env must be one of: live, sandbox'],
    [{ password: undefined }, 'password is required'],
    [{ password: 'secret\n' }, /^password holds a line break or another unprintable character$/],
    [{ vendor: 'v'.repeat(65) }, 'vendor has 65 characters'],
    [{ env: 'live', gatewayUrl: 'http://127.0.0.1' }, 'gatewayUrl must use https'],
    [{ gatewayUrl: 'http://me:pw@127.0.0.1' }, 'gatewayUrl must not hold a user name'],
    [{ paypalUrl: 'paypal' }, 'paypalUrl must be an absolute'],
    [{ timeoutSeconds: NaN }, 'timeoutSeconds must be above 0'],
    [{ retries: -1 }, 'retries must be a whole number'],
  ])('the constructor refuses %j', (options, message) => {
    expect(() => new PayflowClient({ ...login, ...options })).toThrow(message);
  });
});

describe('approvalUrl', () => {
  it.each([
    [{ env: 'live' }, 'commit', 'https://www.paypal.com', '&useraction=commit'],
    [{ env: 'sandbox' }, 'continue', 'https://www.sandbox.paypal.com', ''],
    [{ paypalUrl: 'http://127.0.0.1/sim/' }, 'continue', 'http://127.0.0.1/sim', ''],
  ])('follows %j and %s', (options, userAction, base, ending) => {
    expect(new PayflowClient({ ...login, ...options }).approvalUrl('EC-1&x', { userAction })).toBe(
      `${base}/cgi-bin/webscr?cmd=_express-checkout&token=EC-1%26x${ending}`,
    );
  });
});
