import { STATUS_CODES } from 'node:http';
import { PayflowCheckoutError, quote } from '../../core/errors.js';
import { webhookSender } from '../../core/events/webhook-receiver.js';
import { describeFault } from '../../core/gateway/egress.js';
import { EVENT_TYPES } from '../../core/merchant/events.js';
import { sampleEvent } from '../../core/merchant/samples/event.js';
import { parseSettings, settingsFromEnv } from '../../core/settings.js';
import { readEnvironment } from '../environment.js';
import { EXIT } from '../exit-codes.js';
import { facts, plain } from '../terminal.js';
import type { Report } from './reports.js';

/** Enough for an error message, and not a whole page of HTML. */
const SHOWN_BYTES = 500;

async function startOf(body: AsyncIterable<Buffer>): Promise<string> {
  let bytes = Buffer.alloc(0);
  for await (const chunk of body) {
    bytes = Buffer.concat([bytes, chunk]);
    if (bytes.length > SHOWN_BYTES) return `${bytes.toString('utf8', 0, SHOWN_BYTES)}…`;
  }
  return bytes.toString().trim();
}

function adviceOn(status: number): string {
  if (status < 400) return 'Redirects are not followed: correct PAYFLOW_WEBHOOK_URL';
  if ([400, 401, 403].includes(status))
    return 'Check that it verifies the unparsed body with the secret in PAYFLOW_WEBHOOK_SECRET, and asks for no CSRF token';
  if ([404, 405, 410].includes(status))
    return 'Check that it takes a POST at the path in PAYFLOW_WEBHOOK_URL';
  return "The handler's own log should say why";
}

/** Posts one sample straight to the webhook. It opens no database, so no other receiver can get it. */
export async function trigger(name: string, allowsLive: boolean): Promise<Report> {
  const type = EVENT_TYPES.find((each) => each === name);
  if (!type) {
    throw new PayflowCheckoutError(
      'invalid_request',
      `There is no event type ${quote(name)}. The types are ${EVENT_TYPES.join(', ')}`,
    );
  }
  const { env, gateway, webhookUrl, webhookSecret } = parseSettings(
    settingsFromEnv(readEnvironment()),
  );
  if (!webhookUrl || !webhookSecret)
    throw new Error('There is no webhook. Set PAYFLOW_WEBHOOK_URL and PAYFLOW_WEBHOOK_SECRET');
  if (env === 'live' && !allowsLive) {
    throw new PayflowCheckoutError(
      'invalid_state',
      'PAYFLOW_ENV is live, so nothing was sent. Make sure that your handler fulfils no event that has "sample": true, then add --live',
    );
  }

  const event = sampleEvent(type, { gateway, now: Date.now() });
  // The login, the path and the query can each hold a secret.
  const { origin } = new URL(webhookUrl);
  const send = webhookSender(webhookUrl, webhookSecret);
  const answer = await send({ id: event.id, body: JSON.stringify(event) }, async (response) => ({
    status: response.statusCode,
    body: await startOf(response.body),
  })).catch((error: unknown) => {
    throw new Error(
      `No answer came from the webhook at ${origin}: ${describeFault(error)}. Check that your handler is running at PAYFLOW_WEBHOOK_URL`,
    );
  });

  const { status, body } = answer;
  const report = {
    data: { event, answer },
    text: facts({
      Sample: `${type} ${event.id}`,
      Webhook: origin,
      Answer: `HTTP ${status} ${STATUS_CODES[status] ?? ''}`,
      Body: body.replace(/\s+/g, ' '),
    }),
  };
  if (status < 300) return { ...report, note: 'The handler took the sample. Nothing was stored.' };
  const note = plain(`The handler refused the sample with HTTP ${status}. ${adviceOn(status)}.`);
  return { ...report, note, exitCode: EXIT.refused };
}
