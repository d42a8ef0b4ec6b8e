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
import { inquireCheckout } from '../checkouts/inquire.js';
import { alertsOf } from '../checkouts/record/alerts.js';
import type { Checkout } from '../checkouts/record/checkout.js';
import { closeDispute, closeDisputeRequest } from '../checkouts/record/disputes.js';
import { markShipped, shipRequest } from '../checkouts/record/shipment.js';
import { CHECKOUT_STATUSES } from '../checkouts/record/transitions.js';
import type { CheckoutRepository } from '../checkouts/repository.js';
import { syncIfAnswered } from '../checkouts/sync.js';
import { viewCheckout, type CheckoutRecord } from '../checkouts/views/merchant.js';
import { PayflowCheckoutError, parseInput } from '../errors.js';
import { dismissAlert, dismissRequest } from '../journal/alerts.js';
import type { Precondition } from '../journal/precondition.js';
import { resolve, resolutionSchema, type Resolution } from '../journal/resolution.js';
import type { Log } from '../log.js';
import type { Calendar } from '../time-zone.js';
import {
  actOn,
  emptyRequest,
  type Action,
  type ActionParts,
  type Keyed,
  type Outcome,
} from './action.js';
import { editOn } from './edit.js';
import { flag, listRecords, moment, recordQuery, type Page } from './paging.js';

const searchText = z
  .string()
  .trim()
  .regex(/^[^\p{Cc}\p{Cs}]{1,254}$/u, 'must be one line of up to 254 characters')
  .optional();

export const checkoutQuery = recordQuery.extend({
  status: z.enum(CHECKOUT_STATUSES).optional(),
  search: searchText.describe(
    "A whole order number, reference, e-mail address or id, ours or PayPal's",
  ),
  find: searchText.describe(
    'All that search takes, a PNREF, the start of an e-mail address, or the starts of names in any order, case and accents aside',
  ),
  abandoned: flag.optional().describe('Whether it is open, in review, canceled or expired'),
  disputed: flag.optional().describe('Whether it has an open dispute'),
  toShip: flag
    .optional()
    .describe('Whether it is paid or held, has an address, and is neither shipped nor disputed'),
  hasAlerts: flag.optional(),
  holdEndsBefore: moment.optional(),
});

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
  /** Notes that the goods have left. It moves no money and tells PayPal nothing. */
  ship(id: string, request?: z.input<typeof shipRequest> & Precondition): Promise<CheckoutRecord>;
  /** Undoes `ship`, and fires no event. */
  unship(id: string, request?: Precondition): Promise<CheckoutRecord>;
  /** Marks a Payflow case as ended, where no notification says so. It moves no money. */
  closeDispute(
    id: string,
    request?: z.input<typeof closeDisputeRequest> & Precondition,
  ): Promise<CheckoutRecord>;
  /**
   * Asks the gateway now about whatever is unknown, pending or resolved by hand. On REST it also
   * reads the payment's refunds, reversals and disputes, and corrects the record.
   */
  inquire(id: string): Promise<CheckoutRecord>;
  /** Records what a person found at PayPal. */
  resolve(id: string, resolution: Resolution & Precondition): Promise<CheckoutRecord>;
  /** Takes an alert off the record, once it has been dealt with some other way. */
  dismiss(
    id: string,
    request: z.input<typeof dismissRequest> & Precondition,
  ): Promise<CheckoutRecord>;
}

export function checkoutsApi(
  parts: ActionParts & { log: Log },
  checkouts: CheckoutRepository,
  captureLimitPercent: number,
  calendar: Calendar,
): CheckoutsApi {
  // A refusal can show that the payment has changed at PayPal. The call's outcome must be told even if this fails.
  const catchUp = async (checkout: Checkout): Promise<Checkout> =>
    checkout.needsSync
      ? syncIfAnswered({ ...parts, checkouts }, checkout).catch(() => checkout)
      : checkout;
  const act = <Request>(
    action: Action<Checkout, Request>,
  ): ((id: string, input?: unknown) => Result) =>
    actOn(parts, checkouts, viewCheckout, action, catchUp);
  return {
    async list(query = {}) {
      const { search, find, holdEndsBefore, ...filter } = parseInput(checkoutQuery, query);
      if (search && find)
        throw new PayflowCheckoutError('invalid_request', 'find: cannot be combined with search');
      const list: CheckoutRepository['list'] = (rest) => {
        if (find) return checkouts.searchWidely(find, rest);
        return search ? checkouts.search(search, rest) : checkouts.list(rest);
      };
      const records = { kind: checkouts.kind, list };
      return listRecords(records, viewCheckout, calendar, {
        ...filter,
        holdEndsBefore: holdEndsBefore === undefined ? undefined : calendar.startOf(holdEndsBefore),
      });
    },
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
    capture: act({
      name: 'capture',
      schema: captureRequest,
      movesMoney: true,
      plan: (now, checkout, request) => planCapture(now, checkout, request, captureLimitPercent),
    }),
    void: act({ name: 'void', schema: voidRequest, movesMoney: false, plan: planVoid }),
    refund: act({ name: 'refund', schema: refundRequest, movesMoney: true, plan: planRefund }),
    ship: editOn(checkouts, viewCheckout, shipRequest, (draft, { tracking }) =>
      markShipped(draft, tracking, parts.now()),
    ),
    unship: editOn(checkouts, viewCheckout, emptyRequest, (draft) => delete draft.shipped),
    closeDispute: editOn(checkouts, viewCheckout, closeDisputeRequest, (draft, request) => {
      if (parts.gateways.find(draft.origin)?.readPayment) {
        throw new PayflowCheckoutError(
          'invalid_state',
          'PayPal says when a case on REST has ended. Use inquire to ask it now',
        );
      }
      closeDispute(draft, request);
    }),
    inquire: async (id) => viewCheckout(await inquireCheckout({ ...parts, checkouts }, id)),
    resolve: editOn(checkouts, viewCheckout, resolutionSchema, (draft, resolution) =>
      resolve(parts.gateways, draft, resolution),
    ),
    dismiss: editOn(checkouts, viewCheckout, dismissRequest, (draft, { alertId }) =>
      dismissAlert(draft, alertsOf(draft), alertId),
    ),
  };
}
