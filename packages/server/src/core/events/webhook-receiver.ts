import { Webhook } from 'standardwebhooks';
import { request, type Dispatcher } from 'undici';
import { SECOND, readRetryAfter } from '../time.js';
import { basicLoginOf } from '../urls.js';
import { DeliveryRefusal, type Receiver } from './outbox.js';

/** The least that the Standard Webhooks specification recommends. */
const WEBHOOK_TIMEOUT = 15 * SECOND;

function refusalOf({ statusCode, headers }: Dispatcher.ResponseData): DeliveryRefusal {
  const advice =
    statusCode < 400 ? '. Redirects are not followed: correct PAYFLOW_WEBHOOK_URL' : '';
  return new DeliveryRefusal(`The webhook answered HTTP ${statusCode}${advice}`, {
    isGone: statusCode === 410,
    isBusy: statusCode === 429 || statusCode === 503,
    wait:
      statusCode === 429 || statusCode >= 500 ? readRetryAfter(headers['retry-after']) : undefined,
  });
}

/** Signs and posts one event. `read` takes the answer, within the same deadline. */
type WebhookSender = <T>(
  event: { id: string; body: string },
  read: (response: Dispatcher.ResponseData) => Promise<T>,
  stopping?: AbortSignal,
) => Promise<T>;

export function webhookSender(address: string, secrets: string[]): WebhookSender {
  const signers = secrets.map((secret) => new Webhook(secret));
  const url = new URL(address);
  const authorization = basicLoginOf(url);
  url.username = url.password = '';
  return async ({ id, body }, read, stopping) => {
    // The real time, whatever clock the rest runs on: the receiver compares it with its own.
    const sentAt = new Date();
    const abort = new AbortController();
    const giveUp = (): void => abort.abort(new Error('The webhook did not answer in time'));
    const timer = setTimeout(giveUp, WEBHOOK_TIMEOUT);
    // At shutdown a healthy receiver gets a moment to answer, which spares it a repeat.
    const shortenTimeout = (): void => void setTimeout(giveUp, 2 * SECOND).unref();
    stopping?.addEventListener('abort', shortenTimeout);
    try {
      const response = await request(url, {
        method: 'POST',
        body,
        headers: {
          authorization,
          'content-type': 'application/json',
          'user-agent': 'payflow-checkout',
          'webhook-id': id,
          'webhook-timestamp': String(Math.floor(sentAt.getTime() / SECOND)),
          'webhook-signature': signers.map((signer) => signer.sign(id, sentAt, body)).join(' '),
        },
        signal: abort.signal,
      });
      return await read(response);
    } finally {
      clearTimeout(timer);
      stopping?.removeEventListener('abort', shortenTimeout);
    }
  };
}

export function webhookReceiver(address: string, secrets: string[]): Receiver {
  const send = webhookSender(address, secrets);
  async function check(response: Dispatcher.ResponseData): Promise<undefined> {
    await response.body.dump();
    if (response.statusCode >= 300) throw refusalOf(response);
  }
  return { name: 'webhook', deliver: (event, stopping) => send(event, check, stopping) };
}
