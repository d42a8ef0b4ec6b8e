import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';

/** A webhook that keeps the exact body of each event that it accepts, by the event's id. */
export async function startRawWebhook() {
  const hook = { status: 200, bodies: {} };
  const server = createServer(async (request, response) => {
    const body = await text(request);
    if (hook.status === 200) hook.bodies[request.headers['webhook-id']] = body;
    response.writeHead(hook.status).end();
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  return Object.assign(hook, {
    url: `http://127.0.0.1:${server.address().port}/hook`,
    close: () => void server.close().closeAllConnections(),
  });
}
