import { expect, onTestFinished } from 'vitest';
import {
  checkEvents,
  checkExchanges,
  hasOpenApi,
} from '../../../../test/support/paypal-openapi.js';
import { startSimulator } from '../index.js';

export const HOUR = 60 * 60 * 1000;
export const DAY = 24 * HOUR;
export const ORDERS = '/v2/checkout/orders';
export const UNIT = "/purchase_units/@reference_id=='default'";

export const usd = (value) => ({ currency_code: 'USD', value });
export const issueOf = ({ status, body }) => `${status} ${body.details?.[0].issue ?? body.error}`;
export const paymentsOf = ({ body }) => body.purchase_units[0].payments;

export function orderOf({ intent = 'CAPTURE', context = {}, ...unit } = {}) {
  const urls = { return_url: 'http://127.0.0.1/return', cancel_url: 'http://127.0.0.1/cancel' };
  return {
    intent,
    purchase_units: [{ amount: usd('20.00'), custom_id: 'cart-1', ...unit }],
    payment_source: { paypal: { experience_context: { ...urls, ...context } } },
  };
}

async function read(response) {
  const text = await response.text();
  return {
    status: response.status,
    headers: response.headers,
    body: text ? JSON.parse(text) : undefined,
  };
}

/** Builds REST requests by hand. A body that is a string is sent as it is. */
export function appOf({ restUrl, clientId, clientSecret }) {
  const login = (secret = clientSecret, grant = 'client_credentials') =>
    fetch(`${restUrl}/v1/oauth2/token`, {
      method: 'POST',
      headers: { authorization: `Basic ${btoa(`${clientId}:${secret}`)}` },
      body: new URLSearchParams({ grant_type: grant }),
    }).then(read);

  const send = async (method, path, body, { id, headers, token } = {}) =>
    fetch(restUrl + path, {
      method,
      headers: {
        authorization: `Bearer ${token ?? (await login()).body.access_token}`,
        'content-type': 'application/json',
        prefer: 'return=representation',
        ...(id !== undefined && { 'paypal-request-id': id }),
        ...headers,
      },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    }).then(read);

  const post = (path, body = {}, options) => send('POST', path, body, options);
  return {
    login,
    post,
    get: (path, options) => send('GET', path, undefined, options),
    create: (order, options) => post(ORDERS, orderOf(order), options),
    patch: (id, ...patches) => send('PATCH', `${ORDERS}/${id}`, patches),
    pay: (id, options) => post(`${ORDERS}/${id}/capture`, {}, options),
    onHold: (id, action, body, options) =>
      post(`/v2/payments/authorizations/${id}/${action}`, body, options),
    refund: (id, body, options) => post(`/v2/payments/captures/${id}/refund`, body, options),
    statusOf: async (kind, id) => (await send('GET', `/v2/payments/${kind}s/${id}`)).body.status,
    verify({ headers, body }, webhookId) {
      const names = [
        'auth_algo',
        'cert_url',
        'transmission_id',
        'transmission_sig',
        'transmission_time',
      ];
      const sent = Object.fromEntries(
        names.map((name) => [name, headers[`paypal-${name.replace('_', '-')}`]]),
      );
      const rest = JSON.stringify({ ...sent, webhook_id: webhookId }).slice(1);
      return post(
        '/v1/notifications/verify-webhook-signature',
        `{"webhook_event": ${Buffer.from(body)},${rest}`,
      );
    },
  };
}

export const eventsOf = (simulator) =>
  simulator.ipns().map(({ body }) => JSON.parse(Buffer.from(body).toString()));

/**
 * A simulator for one test, and an app that calls it. Events are only listed, unless `sendIpns`.
 * Where PayPal's files are at hand, every answer and event of the test is held to them.
 */
export async function start(options) {
  const simulator = await startSimulator({
    webhookUrl: 'http://127.0.0.1/events',
    sendIpns: false,
    ...options,
  });
  onTestFinished(() => simulator.close());
  onTestFinished(() => {
    if (!hasOpenApi) return;
    expect(checkExchanges(simulator.exchanges(), ['answer'])).toEqual([]);
    expect(checkEvents(simulator.ipns())).toEqual([]);
  });
  const app = appOf(simulator.restSettings);
  const approved = async (order, approval) => {
    const { id } = (await app.create(order)).body;
    simulator.approve(id, approval);
    return id;
  };
  const sale = async (order, approval) =>
    paymentsOf(await app.pay(await approved(order, approval))).captures[0].id;
  const authorization = async (order, approval) => {
    const id = await approved({ intent: 'AUTHORIZE', ...order }, approval);
    return paymentsOf(await app.post(`${ORDERS}/${id}/authorize`)).authorizations[0].id;
  };
  return { simulator, approved, sale, authorization, ...app };
}
