import { z } from 'zod';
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
} from '../checkouts/after-sale.js';
import type { Context } from '../checkouts/context.js';
import { inquireCheckout } from '../checkouts/inquire.js';
import type { Checkout } from '../checkouts/record/checkout.js';
import { CHECKOUT_STATUSES } from '../checkouts/record/transitions.js';
import { viewCheckout, type CheckoutRecord } from '../checkouts/views/merchant.js';
import { parseInput } from '../errors.js';
import { resolve, type Resolution } from '../journal/resolution.js';
import { actOn, emptyRequest, type Action, type Keyed, type Outcome } from './action.js';
import { listRecords, recordQuery, type Page } from './paging.js';

export const checkoutQuery = recordQuery.extend({ status: z.enum(CHECKOUT_STATUSES).optional() });

type Result = Promise<Outcome<CheckoutRecord>>;

/** `id` is the checkout's own, its order number, or PayPal's id of one of its transactions. */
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
  /** Asks the gateway now about whatever is unknown, pending or resolved by hand. */
  inquire(id: string): Promise<CheckoutRecord>;
  /** Records what a person found at PayPal. */
  resolve(id: string, resolution: Resolution): Promise<CheckoutRecord>;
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
    inquire: async (id) => viewCheckout(await inquireCheckout(context, id)),
    resolve: async (id, resolution) =>
      viewCheckout(await resolve(context, checkouts, id, resolution)),
  };
}
