import { z } from 'zod';
import { parseInput } from '../errors.js';
import {
  amountRequest,
  captureRequest,
  planAuthorization,
  planCapture,
  planReauthorization,
  planRefund,
  planVoid,
  refundRequest,
  voidRequest,
} from '../payments/after-sale.js';
import { paymentOf } from '../payments/balances.js';
import type { Checkout } from '../payments/checkout.js';
import { viewCheckout, type CheckoutRecord } from '../payments/checkout-view.js';
import type { Context } from '../payments/context.js';
import { recordInquiry } from '../payments/inquiries.js';
import { isSettled, operationOf } from '../payments/operation.js';
import { resolve, type Resolution } from '../payments/resolve.js';
import { CHECKOUT_STATUSES } from '../payments/transitions.js';
import { actOn, type Action, type Keyed, type Outcome } from './action.js';
import { listRecords, recordQuery, type Page } from './paging.js';

export const checkoutQuery = recordQuery.extend({ status: z.enum(CHECKOUT_STATUSES).optional() });

export const emptyRequest = z.strictObject({});

type Result = Promise<Outcome<CheckoutRecord>>;

/** `id` is the checkout's own, or PayPal's id of one of its transactions. */
export interface CheckoutsApi {
  list(query?: z.input<typeof checkoutQuery>): Promise<Page<CheckoutRecord>>;
  get(id: string): Promise<CheckoutRecord>;
  /** Authorizes against an order. */
  authorize(id: string, request: z.input<typeof amountRequest> & Keyed): Result;
  /** Starts a new honor period. */
  reauthorize(id: string, request: Keyed): Result;
  capture(id: string, request: z.input<typeof captureRequest> & Keyed): Result;
  /** Releases what remains of an authorization or an order. */
  void(id: string, request?: z.input<typeof voidRequest> & Partial<Keyed>): Result;
  refund(id: string, request: z.input<typeof refundRequest> & Keyed): Result;
  /** Asks the gateway now about whatever is unknown or pending. */
  inquire(id: string): Promise<CheckoutRecord>;
  /** Records what a person found at PayPal. */
  resolve(id: string, resolution: Resolution): Promise<CheckoutRecord>;
}

async function inquire({ checkouts, journal }: Context, id: string): Promise<Checkout> {
  let checkout = await checkouts.lookUp(id);
  const unsettled = checkout.operations.filter((operation) => !isSettled(operation));
  // With nothing unsettled, the payment is asked about, which can bring ids that it lacks.
  for (const operation of unsettled.length > 0 ? unsettled : [paymentOf(checkout)]) {
    const found = operation && (await journal.inquire(operation, checkouts.logFields(checkout)));
    if (found)
      checkout = await checkouts.update(checkout, (draft) =>
        recordInquiry(operationOf(draft, operation.id), found),
      );
  }
  return checkout;
}

export function checkoutsApi(context: Context): CheckoutsApi {
  const { checkouts } = context;
  const act = <Request>(
    action: Action<Checkout, Request>,
  ): ((id: string, input?: unknown) => Result) => actOn(context, checkouts, viewCheckout, action);
  return {
    list: async (query = {}) =>
      listRecords(checkouts, viewCheckout, parseInput(checkoutQuery, query)),
    get: async (id) => viewCheckout(await checkouts.lookUp(id)),
    authorize: act({
      name: 'authorize',
      schema: amountRequest,
      movesMoney: true,
      plan: planAuthorization,
    }),
    reauthorize: act({
      name: 'reauthorize',
      schema: emptyRequest,
      movesMoney: true,
      plan: planReauthorization,
    }),
    capture: act({ name: 'capture', schema: captureRequest, movesMoney: true, plan: planCapture }),
    void: act({ name: 'void', schema: voidRequest, movesMoney: false, plan: planVoid }),
    refund: act({ name: 'refund', schema: refundRequest, movesMoney: true, plan: planRefund }),
    inquire: async (id) => viewCheckout(await inquire(context, id)),
    resolve: async (id, resolution) => viewCheckout(await resolve(checkouts, id, resolution)),
  };
}
