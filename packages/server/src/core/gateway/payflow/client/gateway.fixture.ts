import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { decodeNvp, PayflowClient } from './index.js';

export const APPROVED = 'RESULT=0&RESPMSG=Approved&TOKEN=EC-TEST1&PNREF=B10P0000TEST';

export const login = {
  env: 'sandbox',
  partner: 'PayPal',
  vendor: 'mugshop',
  password: 'a&b=c+d%',
};

const order = { intent: 'sale', amount: '25.00', currency: 'USD' };
export const setParams = {
  ...order,
  returnUrl: 'https://shop.example/return?a=1&b=2',
  cancelUrl: 'https://shop.example/cancel',
};
export const doParams = { ...order, token: 'EC-TEST1', payerId: 'PAYER1' };

/**
 * Starts a server that gives the replies in turn and then repeats the last, and a client for it.
 * A reply is a body, or a function that is handed the response.
 */
export async function startGateway(replies = [APPROVED], options = {}) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    const reply = replies[Math.min(requests.length, replies.length - 1)];
    const { method, url, headers } = request;
    requests.push({ method, url, headers, body: body.toString(), fields: decodeNvp(body) });
    if (typeof reply === 'function') reply(response);
    else response.end(reply);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const gatewayUrl = `http://127.0.0.1:${server.address().port}/transaction`;
  const client = new PayflowClient({ ...login, gatewayUrl, ...options });
  onTestFinished(async () => {
    server.close();
    server.closeAllConnections();
    await client.close();
  });
  return { client, requests, server };
}

export function dropConnection(response) {
  response.destroy();
}
