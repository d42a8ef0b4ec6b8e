import { z } from 'zod';
import type { Gateway, SessionRequest } from '../../../core/gateway/gateway.js';
import type { RestApi } from '../../../core/gateway/rest/api.js';
import { problemOf } from '../../../core/gateway/rest/problems.js';
import { resourceIn } from '../../../core/gateway/rest/resources.js';
import { WEBHOOK_EVENTS } from '../../../core/gateway/rest/webhooks.js';
import { newCode } from '../../../core/ids.js';
import type { Currency } from '../../../core/money.js';
import type { Settings } from '../../../core/settings.js';
import { plain } from '../../terminal.js';
import { report } from '../report.js';

const WEBHOOKS = '/v1/notifications/webhooks';

const webhookSchema = z.object({
  id: z.string(),
  url: z.string(),
  event_types: z.array(z.object({ name: z.string() })),
});

type Webhook = z.infer<typeof webhookSchema>;

async function listWebhooks(api: RestApi): Promise<Webhook[] | string> {
  const answer = await api.read('webhooks', WEBHOOKS, {});
  const list = resourceIn(answer, z.object({ webhooks: z.array(webhookSchema).default([]) }));
  return list?.webhooks ?? problemOf(answer).message;
}

const urlOf = ({ publicUrl }: Settings): string => `${publicUrl}/paypal-events`;

function missingEvents({ event_types: types }: Webhook): string[] {
  return WEBHOOK_EVENTS.filter(
    (event) => !types.some(({ name }) => name === event || name === '*'),
  );
}

function reportEvents(webhook: Webhook): void {
  const missing = missingEvents(webhook);
  if (missing.length === 0) report('ok', "PayPal's webhook", webhook.url);
  else
    report(
      'warn',
      "PayPal's webhook",
      `it lacks ${missing.join(', ')}`,
      "Add these events to it in PayPal's developer dashboard.",
    );
}

export async function checkWebhook(api: RestApi, settings: Settings): Promise<void> {
  const cure =
    'Run "payflow-checkout doctor --register", and set PAYFLOW_PAYPAL_WEBHOOK_ID to the id that it prints.';
  if (!settings.paypalWebhookId) {
    report(
      'warn',
      "PayPal's webhook",
      'there is none, so disputes and refunds made at PayPal are missed',
      cure,
    );
    return;
  }
  const webhooks = await listWebhooks(api);
  if (typeof webhooks === 'string') {
    report('warn', "PayPal's webhook", webhooks, 'Try again later.');
    return;
  }
  const ours = webhooks.find(({ id }) => id === settings.paypalWebhookId);
  if (ours?.url === urlOf(settings)) reportEvents(ours);
  else {
    const finding = ours ? `it goes to ${ours.url}` : 'the app has none with that id';
    report(settings.env === 'simulator' ? 'warn' : 'FAIL', "PayPal's webhook", finding, cure);
  }
}

/** Registers this server's address, unless the app has a webhook for it already, and prints the id. */
export async function registerWebhook(api: RestApi, settings: Settings): Promise<void> {
  const url = urlOf(settings);
  const webhooks = await listWebhooks(api);
  let webhook =
    typeof webhooks === 'string' ? undefined : webhooks.find((each) => each.url === url);
  if (!webhook) {
    const body = { url, event_types: WEBHOOK_EVENTS.map((name) => ({ name })) };
    const answer = await api.call({ name: 'webhooks', method: 'POST', path: WEBHOOKS, body }, {});
    webhook = resourceIn(answer, webhookSchema);
    if (!webhook) {
      const cure = 'PayPal takes only an https address on port 443. Check PAYFLOW_PUBLIC_URL.';
      report('FAIL', "PayPal's webhook", problemOf(answer).message, cure);
      return;
    }
  }
  reportEvents(webhook);
  console.log(
    `\nAdd this to .env, and restart the server:\n\nPAYFLOW_PAYPAL_WEBHOOK_ID=${plain(webhook.id)}\n`,
  );
}

export function trialSession(
  returnUrl: string,
  cancelUrl: string,
  currency: Currency,
): SessionRequest {
  const purchase = {
    checkoutId: 'doctor',
    invoiceNumber: newCode(12),
    intent: 'authorization',
    currency,
    amount: 100,
    description: 'Test',
  } as const;
  return { purchase, returnUrl, cancelUrl, userAction: 'commit', shipping: 'hidden' };
}

/** Creates an order in each currency, which moves no money. Returns true if any is accepted. */
export async function checkRestAccount(
  gateway: Gateway,
  settings: Settings,
  currencies: Currency[],
): Promise<boolean> {
  const url = `${settings.publicUrl}/health`;
  let sells = false;
  for (const [index, currency] of [
    ...new Set(currencies.length > 0 ? currencies : ['USD' as const]),
  ].entries()) {
    const reply = await gateway.createSession(trialSession(url, url, currency), {});
    if (reply.outcome === 'unanswered') {
      report(
        'FAIL',
        'Gateway',
        reply.message,
        'Let this machine make outgoing HTTPS connections, and check PAYFLOW_REST_URL if it is set.',
      );
      return false;
    }
    if (reply.outcome !== 'done' && reply.failure === 'gateway_credentials') {
      report(
        'FAIL',
        'REST login',
        reply.message,
        "Copy both from your app in PayPal's developer dashboard. A sandbox app works only with PAYFLOW_ENV=sandbox.",
      );
      return false;
    }
    if (index === 0) report('ok', 'REST login');
    if (reply.outcome === 'done') report('ok', `Orders in ${currency}`);
    else
      report(
        'FAIL',
        `Orders in ${currency}`,
        reply.message,
        "Ask PayPal's support, or sell in another currency.",
      );
    sells ||= reply.outcome === 'done';
  }
  return sells;
}
