import { z } from 'zod';
import type { RestAccount } from '../account.js';
import { rawMember } from '../json.js';
import { notFound, parseBody, problem } from '../problem.js';
import type { Input, Result } from './call.js';

const eventType = z.strictObject({ name: z.string().regex(/^(?:\*|[A-Z-]+(?:\.[A-Z_-]+)+)$/) });

/** PayPal takes only HTTPS, which a listener on loopback seldom has. */
const webhookSchema = z.strictObject({
  url: z.url({ protocol: /^https?$/ }).max(2048),
  event_types: z.array(eventType).min(1).max(500),
});

const word = z.string().regex(/^[a-zA-Z\d]+$/);
const mark = z.string().regex(/^(?!\d+$)\w\S/);

const verificationSchema = z.strictObject({
  auth_algo: word.max(100),
  cert_url: z.url().max(500),
  transmission_id: mark.max(50),
  transmission_sig: mark.max(500),
  transmission_time: z.iso.datetime({ offset: true }),
  webhook_id: word.max(50),
  webhook_event: z.looseObject({}),
});

export function registerWebhook({ webhooks }: RestAccount, { body }: Input): Result {
  const wanted = parseBody(webhookSchema, body);
  if (webhooks.list().some(({ url }) => url === wanted.url))
    throw problem(400, 'WEBHOOK_URL_ALREADY_EXISTS', 'A webhook has this address.', {
      field: '/url',
    });
  const webhook = webhooks.register(wanted);
  return { status: 201, view: () => webhook };
}

export function listWebhooks({ webhooks }: RestAccount): Result {
  return { status: 200, view: () => ({ webhooks: webhooks.list() }) };
}

export function getWebhook({ webhooks }: RestAccount, { id }: Input): Result {
  const webhook = webhooks.list().find((one) => one.id === id);
  if (!webhook) throw notFound('webhook');
  return { status: 200, view: () => webhook };
}

export function verifySignature({ webhooks }: RestAccount, { body, text }: Input): Result {
  const sent = parseBody(verificationSchema, body);
  const genuine = webhooks.isGenuine(sent, rawMember(text, 'webhook_event') ?? '');
  return { status: 200, view: () => ({ verification_status: genuine ? 'SUCCESS' : 'FAILURE' }) };
}
