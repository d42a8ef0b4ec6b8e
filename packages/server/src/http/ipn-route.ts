import { Router } from 'express';
import { PayflowCheckoutError } from '../errors.js';
import type { Context } from '../payments/context.js';
import { receiveIpn } from '../payments/ipn.js';
import { readBytes } from './body.js';

export function ipnRoute(context: Context): Router {
  return Router().post('/ipn', readBytes, async (request, response) => {
    const body: unknown = request.body;
    if (!Buffer.isBuffer(body) || body.length === 0) {
      throw new PayflowCheckoutError('invalid_request', 'The notification has no body');
    }
    await receiveIpn(context, body);
    response.status(200).end();
  });
}
