import { DAY_MS } from '../../paypal/balances.js';
import type { CallName } from '../../traffic/call-names.js';
import { DISPUTES } from '../dispute-view.js';
import { problem } from '../problem.js';
import type { Run } from './call.js';
import { getDispute, listDisputes } from './disputes.js';
import { getWebhook, listWebhooks, registerWebhook, verifySignature } from './notifications.js';
import { completeOrder, createOrder, getOrder } from './orders.js';
import { patchOrder } from './patch.js';
import { capture, getPayment, reauthorize, refund, voidHold } from './payments.js';

export interface Operation {
  call: CallName;
  method: 'get' | 'post' | 'patch' | 'all';
  path: string;
  run: Run;
  /** Only on the calls that take a request id, which are also those that honour `Prefer`. */
  requestIds?: { keptMs: number; longest: number };
}

const ORDER_IDS = { keptMs: DAY_MS / 4, longest: 108 };
const PAYMENT_IDS = { keptMs: 45 * DAY_MS, longest: 10_000 };

const ORDERS = '/v2/checkout/orders';
const AUTHORIZATION = '/v2/payments/authorizations/:id';
const CAPTURE = '/v2/payments/captures/:id';
const WEBHOOKS = '/v1/notifications/webhooks';

const issueToken: Run = ({ tokens }, { authorization, text }) => {
  const token = tokens.issue(authorization, text);
  return { status: 200, view: () => token };
};

const refuseUnknown: Run = () => {
  throw problem(404, 'INVALID_RESOURCE_ID', 'The simulator has no such call.');
};

const get = (call: CallName, path: string, run: Run): Operation => ({
  call,
  method: 'get',
  path,
  run,
});
const post = (
  call: CallName,
  path: string,
  run: Run,
  requestIds?: Operation['requestIds'],
): Operation => ({ call, method: 'post', path, run, requestIds });

export const OPERATIONS: Operation[] = [
  post('token', '/v1/oauth2/token', issueToken),
  post('set', ORDERS, createOrder, ORDER_IDS),
  get('get', `${ORDERS}/:id`, getOrder),
  { call: 'patch', method: 'patch', path: `${ORDERS}/:id`, run: patchOrder },
  post('do', `${ORDERS}/:id/capture`, completeOrder('CAPTURE'), ORDER_IDS),
  post('do', `${ORDERS}/:id/authorize`, completeOrder('AUTHORIZE'), ORDER_IDS),
  post('capture', `${AUTHORIZATION}/capture`, capture, PAYMENT_IDS),
  post('void', `${AUTHORIZATION}/void`, voidHold, PAYMENT_IDS),
  post('reauthorize', `${AUTHORIZATION}/reauthorize`, reauthorize, PAYMENT_IDS),
  post('refund', `${CAPTURE}/refund`, refund, PAYMENT_IDS),
  get('inquiry', AUTHORIZATION, getPayment('authorization')),
  get('inquiry', CAPTURE, getPayment('capture')),
  get('inquiry', '/v2/payments/refunds/:id', getPayment('refund')),
  get('inquiry', DISPUTES, listDisputes),
  get('inquiry', `${DISPUTES}/:id`, getDispute),
  post('webhook', WEBHOOKS, registerWebhook),
  get('webhook', WEBHOOKS, listWebhooks),
  get('webhook', `${WEBHOOKS}/:id`, getWebhook),
  post('verify', '/v1/notifications/verify-webhook-signature', verifySignature),
  ...['/v1/notifications', '/v2/checkout', '/v2/payments', '/v3/vault'].map((api): Operation => ({
    call: 'unknown',
    method: 'all',
    path: `${api}/*rest`,
    run: refuseUnknown,
  })),
];
