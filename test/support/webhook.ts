import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { Webhook } from 'standardwebhooks';
import { onTestFinished } from 'vitest';

/** A merchant's webhook for one test. It lists only events whose signature holds. */
export async function startWebhook(secret = `whsec_${randomBytes(32).toString('base64')}`) {
  const hook = { received: [], respond: (response) => response.end() };
  const server = createServer(async (request, response) => {
    const event = new Webhook(secret).verify(await text(request), request.headers);
    hook.received.push({ ...event, webhookId: request.headers['webhook-id'] });
    hook.respond(response);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const settings = {
    webhookUrl: `http://127.0.0.1:${server.address().port}/hook`,
    webhookSecret: secret,
  };
  return Object.assign(hook, { settings });
}
