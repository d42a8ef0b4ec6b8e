import { present, type Fields } from '../../fields.js';
import { newAgreement } from '../../paypal/agreements.js';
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
import { buyerFields } from '../buyer-fields.js';
import { required } from '../field-rules.js';
import { readOrder } from '../order-fields.js';
import { answerFor, checkInvoice } from '../payment-fields.js';
import { paypalRefusal, Refusal } from '../refusal.js';

const TRXTYPES: Record<string, Intent> = { S: 'sale', A: 'authorization', O: 'order' };

/** For each intent of Set, the intents that Do may use. */
const COMPLETIONS: Record<Intent, Intent[]> = {
  sale: ['sale'],
  authorization: ['authorization', 'sale'],
  order: ['order', 'authorization', 'sale'],
};

export function setCheckout({ checkouts }: Account, request: Fields): Fields {
  const terms = readTerms(request);
  if (!request.TOKEN) return { TOKEN: checkouts.open(terms).token };

  const checkout = unpaidCheckout(checkouts, request.TOKEN);
  // Set has replaced the order, so the buyer must approve again.
  checkout.state = { name: 'waiting' };
  checkout.terms = terms;
  return { TOKEN: checkout.token };
}

/** Gives no AMT and no status, so it cannot tell a merchant what to charge or whether Do ran. */
export function getCheckout({ checkouts, behaviour }: Account, request: Fields): Fields {
  const type = readType(request);
  const checkout = checkouts.findOnPayflow(required(request, 'TOKEN'));
  if (!checkout) throw new Refusal('field', 'Invalid Token');
  if (checkouts.hasExpired(checkout)) throw paypalRefusal(10411);
  const { token, terms, state } = checkout;
  if (type !== terms.type) throw new Refusal('transactionType', 'TRXTYPE differs from Set');
  const known = { TOKEN: token, CUSTOM: terms.custom };
  if (!('buyer' in state)) return present(known);
  const { buyer, outcome } = state;
  const shipTo = shippingAddress(terms, buyer);
  const billTo = terms.asksForBillingAddress ? buyer.address : undefined;
  return present({
    ...known,
    ...buyerFields(buyer, { shipTo, billTo }, behaviour.spelling),
    NOTE: terms.asksForNote ? buyer.note : undefined,
    ...(terms.billing && { BA_FLAG: outcome === 'decline-agreement' ? '0' : '1' }),
  });
}

export function doCheckout(account: Account, request: Fields, { requestId }: CallContext): Fields {
  const type = readType(request);
  const TOKEN = required(request, 'TOKEN');
  const order = readOrder(request, account.checkouts.findOnPayflow(TOKEN)?.terms.order.currency);
  const checkout = unpaidCheckout(account.checkouts, TOKEN);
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
  const notifyUrl = request.NOTIFYURL ?? terms.notifyUrl;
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
  if (checkouts.findOnPayflow(TOKEN)?.state.name === 'paid') throw paypalRefusal(11456);
  const checkout = unpaidCheckout(checkouts, TOKEN);
  const { terms, state } = checkout;
  if (state.name !== 'approved') throw paypalRefusal(10485);
  if (request.PAYERID && request.PAYERID !== state.buyer.payerId) throw paypalRefusal(10406);
  if (state.outcome === 'decline') throw paypalRefusal(10417);
  const agreement = newAgreement(terms, state.buyer);
  if (!agreement || state.outcome === 'decline-agreement') throw paypalRefusal(11455);
  const PNREF = newPnref();
  agreements.set(agreement.entry.baid, {
    ...agreement,
    pnref: PNREF,
    notifyUrl: request.NOTIFYURL ?? terms.notifyUrl,
  });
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
  const { MAXAMT } = request;
  const shipping = request.ADDROVERRIDE === '1' ? 'order' : 'buyer';
  const terms: Terms = {
    type,
    order,
    maxAmount: MAXAMT === undefined ? undefined : readAmount('MAXAMT', MAXAMT, order.currency),
    returnUrl: required(request, 'RETURNURL'),
    cancelUrl: required(request, 'CANCELURL'),
    custom: request.CUSTOM,
    invoiceNumber: request.INVNUM,
    email: request.EMAIL ?? request.BILLTOEMAIL,
    notifyUrl: request.NOTIFYURL,
    shipping: request.NOSHIPPING === '1' ? 'none' : shipping,
    instantOnly: request.PAYMENTTYPE === 'instantonly',
    asksForNote: request.ALLOWNOTE === '1',
    asksForBillingAddress: request.REQBILLINGADDRESS === '1',
    billing: readBilling(request),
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
  const checkout = checkouts.findOnPayflow(token);
  if (!checkout) throw paypalRefusal(10410);
  if (checkouts.hasExpired(checkout)) throw paypalRefusal(10411);
  if (checkout.state.name === 'paid') throw paypalRefusal(10415);
  return checkout;
}

/** A numbered agreement overrides the plain one. Of several, the buyer is asked for the first. */
function readBilling(request: Fields): Terms['billing'] {
  const type = request.L_BILLINGTYPE0 ?? request.BILLINGTYPE;
  if (!type) return undefined;
  const description = request.L_BILLINGAGREEMENTDESCRIPTION0 ?? request.BA_DESC;
  if (type === 'RecurringPayments' && !description)
    throw new Refusal('field', 'BA_DESC is required');
  return { type, description, custom: request.BA_CUSTOM };
}
