import type { z } from 'zod';
import { agreementChanges } from '../../billing/agreements/requests.js';
import {
  createRequest,
  modifyRequest,
  reactivateRequest,
  retryRequest,
} from '../../billing/profiles/requests.js';
import {
  amountRequest,
  captureRequest,
  refundRequest,
  voidRequest,
} from '../../checkouts/after-sale.js';
import { chargeRequest } from '../../checkouts/charge.js';
import { closeDisputeRequest } from '../../checkouts/record/disputes.js';
import { shipRequest } from '../../checkouts/record/shipment.js';
import { dismissRequest } from '../../journal/alerts.js';
import { resolutionSchema } from '../../journal/resolution.js';
import { agreementQuery } from '../../merchant/agreements.js';
import type { MerchantApi } from '../../merchant/api.js';
import { checkoutQuery } from '../../merchant/checkouts.js';
import { eventQuery } from '../../merchant/events.js';
import { profileQuery } from '../../merchant/profiles.js';

type Resource = keyof MerchantApi;

interface Endpoint {
  summary: string;
  /** The query of a list, or the body of a post. */
  input?: z.ZodType;
  /** Set on the endpoints that make a gateway call through the journal. */
  idempotencyKey?: 'required' | 'optional';
  /** The kind of record that it returns, if that is not its own resource. */
  answersWith?: Resource;
}

const resolve = { summary: 'Record what a person found at PayPal', input: resolutionSchema };
const dismiss = { summary: 'Take an alert off the record', input: dismissRequest };

/** One endpoint for each method of the Node API. The routes and the OpenAPI document both come from here. */
const ENDPOINTS: { [R in Resource]: Record<keyof MerchantApi[R], Endpoint> } = {
  checkouts: {
    list: { summary: 'List checkouts', input: checkoutQuery },
    get: { summary: 'Read a checkout' },
    authorize: {
      summary: 'Authorize against an order',
      input: amountRequest,
      idempotencyKey: 'required',
    },
    reauthorize: { summary: 'Start a new honor period', idempotencyKey: 'required' },
    capture: {
      summary: 'Capture an authorization, in full or in part',
      input: captureRequest,
      idempotencyKey: 'required',
    },
    void: {
      summary: 'Release an authorization or an order',
      input: voidRequest,
      idempotencyKey: 'optional',
    },
    refund: {
      summary: 'Refund a sale or a capture, in full or in part',
      input: refundRequest,
      idempotencyKey: 'required',
    },
    ship: { summary: 'Note that the goods have left', input: shipRequest },
    closeDispute: { summary: 'Mark a Payflow case as ended', input: closeDisputeRequest },
    unship: { summary: 'Undo the note that the goods have left' },
    inquire: { summary: 'Ask the gateway about whatever is unknown or pending' },
    resolve,
    dismiss,
  },
  agreements: {
    list: { summary: 'List billing agreements', input: agreementQuery },
    get: { summary: 'Read a billing agreement' },
    inquire: { summary: 'Read a billing agreement from PayPal' },
    charge: {
      summary: 'Charge the buyer, which makes a checkout',
      input: chargeRequest,
      idempotencyKey: 'required',
      answersWith: 'checkouts',
    },
    update: {
      summary: 'Change the description or the custom text',
      input: agreementChanges,
      idempotencyKey: 'optional',
    },
    cancel: { summary: 'Cancel a billing agreement', idempotencyKey: 'optional' },
    resolve,
  },
  profiles: {
    list: { summary: 'List recurring profiles', input: profileQuery },
    get: { summary: 'Read a profile and its payments from the gateway' },
    create: {
      summary: 'Put a RecurringBilling agreement on a schedule',
      input: createRequest,
      idempotencyKey: 'required',
    },
    modify: {
      summary: "Change a profile's terms",
      input: modifyRequest,
      idempotencyKey: 'optional',
    },
    cancel: { summary: 'Stop the payments', idempotencyKey: 'optional' },
    reactivate: {
      summary: 'Start the payments again',
      input: reactivateRequest,
      idempotencyKey: 'optional',
    },
    retry: {
      summary: 'Try a failed payment again',
      input: retryRequest,
      idempotencyKey: 'required',
    },
    resolve,
    dismiss,
  },
  events: {
    list: { summary: 'List events with their deliveries', input: eventQuery },
    get: { summary: 'Read an event' },
    redeliver: { summary: 'Deliver an event again' },
  },
};

/** A route that reads across the records. */
export interface Report extends Pick<Endpoint, 'summary' | 'input'> {
  path: string;
  /** The schema of its JSON, or else its media type. */
  answer: z.ZodType | string;
}

export const METRICS: Report = {
  path: '/admin/metrics',
  summary: "Read the server's metrics, in Prometheus's text format",
  answer: 'text/plain',
};

export interface Route extends Endpoint {
  resource: Resource;
  name: string;
  method: 'get' | 'post';
  path: string;
}

export const MERCHANT_ROUTES = (Object.keys(ENDPOINTS) as Resource[]).flatMap((resource) =>
  Object.entries<Endpoint>(ENDPOINTS[resource]).map(([name, endpoint]): Route => {
    const suffix =
      { list: '', create: '', get: '/:id' }[name] ??
      `/:id/${name.replace(/[A-Z]/, '-$&').toLowerCase()}`;
    const method = name === 'list' || name === 'get' ? 'get' : 'post';
    return { ...endpoint, resource, name, method, path: `/admin/${resource}${suffix}` };
  }),
);
