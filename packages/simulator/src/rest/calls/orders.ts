import { z } from 'zod';
import { isOverCeiling } from '../../paypal/balances.js';
import { takePayment } from '../../paypal/payments.js';
import type { RestAccount } from '../account.js';
import { orderRequestSchema, readTerms, type OrderRequest } from '../order-request.js';
import { approvalLink, orderView } from '../order-view.js';
import { parseBody, refusal } from '../problem.js';
import type { Input, Result, Run } from './call.js';

const emptySchema = z.strictObject({}).optional();

export function createOrder(account: RestAccount, { body, base }: Input): Result {
  const request = parseBody(orderRequestSchema, body);
  const checkout = account.checkouts.open(readTerms(request));
  const order = { checkout, request, base, at: account.ledger.now() };
  account.orders.set(checkout.token, order);
  return {
    status: request.payment_source ? 200 : 201,
    replayStatus: 200,
    view: () => orderView(account, order),
  };
}

export function getOrder(account: RestAccount, { id }: Input): Result {
  const order = account.order(id);
  return { status: 200, view: () => orderView(account, order) };
}

/** Captures or authorizes whatever the order holds: the call names no amount. */
export function completeOrder(intent: OrderRequest['intent']): Run {
  return (account, { id, body, requestId, outcome: forced }) => {
    parseBody(emptySchema, body);
    const order = account.order(id);
    const { checkout, request } = order;
    const { terms, state } = checkout;
    if (request.intent !== intent)
      throw refusal('ACTION_DOES_NOT_MATCH_INTENT', `The order's intent is ${request.intent}.`);
    if (state.name === 'paid') {
      const issue = intent === 'CAPTURE' ? 'ORDER_ALREADY_CAPTURED' : 'ORDER_ALREADY_AUTHORIZED';
      throw refusal(issue, 'An order completes only once.');
    }
    if (state.name !== 'approved')
      throw refusal('ORDER_NOT_APPROVED', 'The buyer has not approved the order.');
    if (isOverCeiling(terms.order.total, state.approvedTotal)) {
      checkout.state = { name: 'waiting' };
      throw refusal(
        'PAYER_ACTION_REQUIRED',
        'The total is far above what the buyer approved.',
        approvalLink(order, 'payer-action'),
      );
    }
    const { custom, invoiceNumber } = terms;
    if (invoiceNumber && account.ledger.hasInvoice(invoiceNumber))
      throw refusal('DUPLICATE_INVOICE_ID', 'An earlier payment has this invoice_id.');
    if (state.outcome === 'decline')
      throw refusal('TRANSACTION_REFUSED', 'The payment was refused.');
    if (state.outcome === 'funding-failure') {
      checkout.state = { name: 'funding-failed' };
      throw refusal(
        'INSTRUMENT_DECLINED',
        "The buyer's funding source failed.",
        approvalLink(order, 'redirect'),
      );
    }

    checkout.state = { ...state, name: 'paid' };
    order.payment = takePayment(account.ledger, {
      gateway: 'rest',
      type: terms.type,
      order: terms.order,
      buyer: state.buyer,
      byEcheck: (forced ?? state.outcome) === 'echeck',
      underReview: (forced ?? state.outcome) === 'review',
      declined: forced === 'decline',
      references: { token: id, custom, invoiceNumber, requestId },
    });
    return { status: 201, view: () => orderView(account, order) };
  };
}
