import { present, type Fields } from '../../fields.js';
import { newAgreement } from '../../paypal/agreements.js';
import type { Buyer } from '../../paypal/approval.js';
import {
  shippingAddress,
  type Checkout,
  type Checkouts,
  type Terms,
} from '../../paypal/checkouts.js';
import { newPnref, newPpref } from '../../paypal/ids.js';
import type { Intent } from '../../paypal/ledger.js';
import type { Order } from '../../paypal/order.js';
import { takePayment } from '../../paypal/payments.js';
import type { Account, CallContext } from '../account.js';
import { readAmount } from '../amount-fields.js';
import { required } from '../field-rules.js';
import { readOrder, writeAddress } from '../order-fields.js';
import { answerFor, checkInvoice } from '../payment-fields.js';
import { paypalRefusal, Refusal } from '../refusal.js';

const TRXTYPES: Record<string, Intent> = { S: 'sale', A: 'authorization', O: 'order' };

/** What Do may make of each kind of Set. */
const COMPLETIONS: Record<Intent, Intent[]> = {
  sale: ['sale'],
  authorization: ['authorization', 'sale'],
  order: ['order', 'authorization', 'sale'],
};

export function setCheckout({ checkouts }: Account, request: Fields): Fields {
  const terms = readTerms(request);
  if (!request.TOKEN) return { TOKEN: checkouts.open(terms).token };

  const checkout = unpaidCheckout(checkouts, request.TOKEN);
  // What the buyer approved was the earlier order.
  checkout.state = { name: 'waiting' };
  checkout.terms = terms;
  return { TOKEN: checkout.token };
}

/** Gives no AMT and no status, so it cannot tell a merchant what to charge or whether Do ran. */
export function getCheckout({ checkouts }: Account, request: Fields): Fields {
  const type = readType(request);
  const checkout = checkouts.find(required(request, 'TOKEN'));
  if (!checkout) throw new Refusal('field', 'Invalid Token');
  if (checkouts.hasExpired(checkout)) throw paypalRefusal(10411);
  const { token, terms, state } = checkout;
  if (type !== terms.type) throw new Refusal('transactionType', 'TRXTYPE differs from Set');
  return present({
    TOKEN: token,
    CUSTOM: terms.custom,
    ...('buyer' in state && buyerFields(terms, state.buyer)),
    ...('buyer' in state &&
      terms.billing && { BA_FLAG: state.outcome === 'decline-agreement' ? '0' : '1' }),
  });
}

export function doCheckout(account: Account, request: Fields, { requestId }: CallContext): Fields {
  const type = readType(request);
  const order = readOrder(request);
  const checkout = unpaidCheckout(account.checkouts, required(request, 'TOKEN'));
  const { token, terms, state } = checkout;
  checkAgainstTerms(terms, type, order);
  if (terms.order.total === 0n) throw new Refusal('amount', 'the buyer approved no purchase');

  if (!request.PAYERID) throw paypalRefusal(10419);
  if (state.name !== 'approved') throw paypalRefusal(10485);
  const { buyer, outcome } = state;
  if (request.PAYERID !== buyer.payerId) throw paypalRefusal(10406);
  const invoiceNumber = request.INVNUM ?? terms.invoiceNumber;
  checkInvoice(account.ledger, invoiceNumber);
  if (outcome === 'decline') throw paypalRefusal(10417);
  if (outcome === 'funding-failure') {
    checkout.state = { name: 'funding-failed' };
    throw paypalRefusal(10486);
  }

  const agreement = outcome === 'decline-agreement' ? undefined : newAgreement(terms, buyer);
  const custom = request.CUSTOM ?? terms.custom;
  const notifyUrl = request.NOTIFYURL;
  const payment = takePayment(account.ledger, {
    type,
    order,
    buyer,
    byEcheck: outcome === 'echeck',
    underReview: outcome === 'review',
    notifyUrl,
    references: { token, baid: agreement?.entry.baid, custom, invoiceNumber, requestId },
  });
  if (agreement)
    account.agreements.set(agreement.entry.baid, {
      ...agreement,
      pnref: payment.entry.pnref,
      notifyUrl,
    });
  checkout.state = { ...state, name: 'paid' };
  return present({
    TOKEN: token,
    PAYERID: buyer.payerId,
    ...answerFor(payment),
    TAXAMT: request.TAXAMT,
  });
}

/** ACTION=X: an agreement with no purchase. */
export function createAgreement({ checkouts, agreements }: Account, request: Fields): Fields {
  if (request.TRXTYPE !== 'A') throw new Refusal('transactionType', 'ACTION=X needs TRXTYPE=A');
  const TOKEN = required(request, 'TOKEN');
  if (checkouts.find(TOKEN)?.state.name === 'paid') throw paypalRefusal(11456);
  const checkout = unpaidCheckout(checkouts, TOKEN);
  const { terms, state } = checkout;
  if (state.name !== 'approved') throw paypalRefusal(10485);
  if (state.outcome === 'decline') throw paypalRefusal(10417);
  const agreement = newAgreement(terms, state.buyer);
  if (!agreement || state.outcome === 'decline-agreement') throw paypalRefusal(11455);
  const PNREF = newPnref();
  agreements.set(agreement.entry.baid, { ...agreement, pnref: PNREF });
  checkout.state = { ...state, name: 'paid' };
  return { TOKEN, BAID: agreement.entry.baid, PNREF, PPREF: newPpref() };
}

function readType({ TRXTYPE = '' }: Fields): Intent {
  const type = Object.hasOwn(TRXTYPES, TRXTYPE) ? TRXTYPES[TRXTYPE] : undefined;
  if (!type) throw new Refusal('transactionType', 'TRXTYPE must be S, A or the letter O');
  return type;
}

function readTerms(request: Fields): Terms {
  const type = readType(request);
  const order = readOrder(request);
  if (request.ADDROVERRIDE === '1' && !order.shipTo) {
    throw new Refusal('field', 'ADDROVERRIDE needs a shipping address');
  }
  if (request.BILLINGTYPE === 'RecurringPayments') required(request, 'BA_DESC');
  const { MAXAMT, BILLINGTYPE, BA_DESC: description, BA_CUSTOM: custom } = request;
  const shipping = request.ADDROVERRIDE === '1' ? 'order' : 'buyer';
  const terms: Terms = {
    type,
    order,
    maxAmount: MAXAMT === undefined ? undefined : readAmount('MAXAMT', MAXAMT, order.currency),
    returnUrl: required(request, 'RETURNURL'),
    cancelUrl: required(request, 'CANCELURL'),
    custom: request.CUSTOM,
    invoiceNumber: request.INVNUM,
    email: request.EMAIL,
    shipping: request.NOSHIPPING === '1' ? 'none' : shipping,
    instantOnly: request.PAYMENTTYPE === 'instantonly',
    asksForNote: request.ALLOWNOTE === '1',
    asksForBillingAddress: request.REQBILLINGADDRESS === '1',
    billing: BILLINGTYPE ? { type: BILLINGTYPE, description, custom } : undefined,
  };
  checkAgainstTerms(terms, type, order);
  return terms;
}

function checkAgainstTerms(terms: Terms, type: Intent, order: Order): void {
  if (!COMPLETIONS[terms.type].includes(type)) {
    throw new Refusal('transactionType', `a token set for ${terms.type} cannot make an ${type}`);
  }
  if (order.currency !== terms.order.currency) throw paypalRefusal(10444);
  if (terms.maxAmount !== undefined && order.total > terms.maxAmount) {
    throw new Refusal('amount', 'AMT is above MAXAMT');
  }
}

function unpaidCheckout(checkouts: Checkouts, token: string): Checkout {
  const checkout = checkouts.find(token);
  if (!checkout) throw paypalRefusal(10410);
  if (checkouts.hasExpired(checkout)) throw paypalRefusal(10411);
  if (checkout.state.name === 'paid') throw paypalRefusal(10415);
  return checkout;
}

function buyerFields(terms: Terms, buyer: Buyer): Partial<Fields> {
  const shipTo = shippingAddress(terms, buyer);
  const confirmed = buyer.addressConfirmed ? 'Y' : 'N';
  return {
    PAYERID: buyer.payerId,
    EMAIL: buyer.email,
    PAYERSTATUS: buyer.verified ? 'verified' : 'unverified',
    FIRSTNAME: buyer.firstName,
    LASTNAME: buyer.lastName,
    BUSINESS: buyer.business,
    COUNTRYCODE: buyer.country,
    PHONENUM: buyer.phone,
    NOTE: terms.asksForNote ? buyer.note : undefined,
    ...(shipTo && {
      SHIPTONAME: shipTo.name,
      ...writeAddress(shipTo, 'SHIPTO'),
      SHIPTOCOUNTRY: shipTo.country,
      AVSADDR: confirmed,
    }),
    ...(terms.asksForBillingAddress && {
      ...writeAddress(buyer.address, ''),
      ADDRESSSTATUS: confirmed,
    }),
  };
}
