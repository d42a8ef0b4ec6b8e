import { describe, expect, it } from 'vitest';
import { APPROVED, doParams, dropConnection, startGateway } from './gateway.fixture.js';

async function paidWith(...replies) {
  const { client } = await startGateway(replies);
  return client.doExpressCheckoutPayment(doParams);
}

async function detailsFrom(reply) {
  const { client } = await startGateway([reply]);
  return client.getExpressCheckoutDetails({ intent: 'sale', token: 'EC-1' });
}

describe('outcomes', () => {
  it.each([
    ['1', 'credentials'],
    ['4', 'invalid_request'],
    ['-6', 'invalid_request'],
    ['12', 'declined'],
    ['25', 'not_enabled'],
    ['115', 'unavailable'],
    ['-1', 'unavailable'],
    ['125', 'fraud'],
    ['1000&RESPMSG=Generic processor error: 10486-Choose again', 'funding_failed'],
    ['7&RESPMSG=10486', 'funding_failed'],
    ['12&RESPMSG=Declined&HOSTCODE=10422', 'funding_failed'],
    ['7&RESPMSG=Field format error: 10485-Not yet', 'not_approved'],
    ['12&RESPMSG=Declined: 10411-Too late', 'token_expired'],
    ['7&RESPMSG=Field format error: Invalid Token', 'token_expired'],
    ['7&RESPMSG=Field format error: 10412-Seen before', 'duplicate_invoice'],
    ['7&RESPMSG=Field format error: 10736-No such place', 'invalid_address'],
    ['12&RESPMSG=Declined: 10201-Ended', 'agreement_canceled'],
    ['1000&RESPMSG=Generic processor error: 11452-Off', 'not_enabled'],
    ['5&RESPMSG=Invalid merchant information: 10507-Buyer barred', 'declined'],
    ['12&RESPMSG=Declined: 19999-New', 'declined'],
    ['7&RESPMSG=Field format error: postal code 10486', 'invalid_request'],
    ['4&RESPMSG=Invalid amount: 10415.00', 'invalid_request'],
  ])('RESULT=%s is refused as %s', async (answer, reason) => {
    expect(await paidWith(`RESULT=${answer}`)).toMatchObject({ outcome: 'refused', reason });
  });

  it.each([
    ...[
      11, 30, 99, 103, 104, 107, 109, 133, 150, -9, -10, -12, -13, -20, -21, -43, -44, -104, -106,
    ],
    777,
    '777&RESPMSG=New: 10417-No',
    '1000&RESPMSG=Generic processor error: 10001-Internal Error',
    '1000&RESPMSG=Generic processor error: Timeout',
    '7&RESPMSG=Field format error: 10415-Paid before',
    '12&HOSTCODE=10415',
  ])('RESULT=%s is unknown', async (answer) => {
    expect((await paidWith(`RESULT=${answer}`)).outcome).toBe('unknown');
  });

  it('doubts a refusal of a resend that was not checked for duplicates', async () => {
    const unchecked = 'RESULT=12&DUPLICATE=-1';
    expect(await paidWith(unchecked)).toMatchObject({ outcome: 'refused', duplicate: -1 });
    expect(await paidWith(dropConnection, unchecked)).toMatchObject({ outcome: 'unknown' });
  });

  it.each([126, 127])('RESULT=%d is under review, with its details', async (result) => {
    const answer = await paidWith(`RESULT=${result}&PNREF=B1&FEEAMT=1.03`);
    expect(answer).toMatchObject({ outcome: 'review', pnref: 'B1', fee: '1.03' });
  });

  it('keeps an approval that carries a warning', async () => {
    const answer = await paidWith('RESULT=0&PNREF=B1&RESPMSG=Approved: 10574-Note this');
    expect(answer).toMatchObject({ outcome: 'approved', paypalCode: 10574 });
  });
});

describe('details', () => {
  it('reads a payment', async () => {
    const answer = await paidWith(
      `${APPROVED}&PPREF=PP1&CORRELATIONID=c0ffee&PAYMENTTYPE=instant&FEEAMT=1.03&BAID=B-1&NOTE[3]=a&b&EXTRA=1`,
    );
    expect(answer).toMatchObject({
      result: 0,
      message: 'Approved',
      meaning: 'Approved',
      pnref: 'B10P0000TEST',
      ppref: 'PP1',
      correlationId: 'c0ffee',
      paymentType: 'instant',
      fee: '1.03',
      agreementId: 'B-1',
      note: 'a&b',
      fields: { EXTRA: '1' },
    });
  });

  it.each([
    ['', undefined],
    ['None', undefined],
    ['COMPLETED', undefined],
    ['eCheck', 'echeck'],
    ['novel', 'novel'],
  ])('reads the pending reason %j as %s', async (value, reason) => {
    expect((await paidWith(`${APPROVED}&PENDINGREASON=${value}`)).pendingReason).toBe(reason);
  });

  it.each([
    ['', {}],
    [
      'AVSADDR=Y&AVSZIP=N&CVV2MATCH=X',
      { address: 'match', postalCode: 'mismatch', cardCode: 'unavailable' },
    ],
    ['PROCAVS=Z', { address: 'mismatch', postalCode: 'match' }],
    ['PROCAVS=G', { address: 'unavailable', postalCode: 'unavailable' }],
    ['PROCAVS=N&AVSADDR=Y', { address: 'match', postalCode: 'mismatch' }],
  ])('reads the checks in %j', async (pairs, checks) => {
    expect((await paidWith(`${APPROVED}&${pairs}`)).checks).toEqual(checks);
  });

  it('reads the buyer and both addresses', async () => {
    const answer = await detailsFrom(
      'RESULT=0&PAYERID=P1&BILLTOEMAIL=z@example.com&PAYERSTATUS=unverified&SHIPTOBUSINESS=Kiln' +
        '&COUNTRYCODE=FR&SHIPTOSTREET=1 Quai&SHIPTOSTATE=N/A&SHIPTOZIP=69001&SHIPTOSTREET2=' +
        '&CITY=Lyon&ADDRESSSTATUS=Y&BA_FLAG=1&CUSTOM=c-1&NOTETEXT=Ring',
    );
    expect(answer.payer).toEqual({
      id: 'P1',
      email: 'z@example.com',
      verified: false,
      business: 'Kiln',
      country: 'FR',
    });
    expect(answer.shippingAddress).toEqual({ street: '1 Quai', postalCode: '69001' });
    expect(answer).toMatchObject({
      billingAddress: { city: 'Lyon' },
      billingAddressConfirmed: true,
      agreementAccepted: true,
      custom: 'c-1',
      note: 'Ring',
    });
  });

  it('has no payer id or address before the buyer approves', async () => {
    const answer = await detailsFrom('RESULT=0&TOKEN=EC-1');
    expect(answer.payer).toEqual({});
    expect(answer.shippingAddress).toBeUndefined();
  });

  it.each([
    ['utf8', '[4]'],
    ['utf8', ''],
    ['latin1', '[3]'],
    ['latin1', ''],
  ])('reads a name in %s with the tag %j', async (charset, tag) => {
    const reply = Buffer.from(`${APPROVED}&FIRSTNAME${tag}=Zoë&LASTNAME=Exemple`, charset);
    expect((await detailsFrom(reply)).payer).toEqual({ firstName: 'Zoë', lastName: 'Exemple' });
    expect((await paidWith(reply)).outcome).toBe('approved');
  });
});
