import { Router, type ErrorRequestHandler, type RequestHandler } from 'express';
import { z } from 'zod';
import { ERROR_STATUS, PayflowCheckoutError, parseInput } from '../../errors.js';
import { jsonOf, readBytes } from '../../http/body.js';
import type { MerchantApi } from '../../merchant/api.js';

const bodySchema = z.looseObject({}, 'The body must be a JSON object');

/** There is no login, so this is all that keeps other sites out. */
function ownPagesOnly(origins: string[]): RequestHandler {
  const hosts = origins.map((origin) => new URL(origin).host);
  return ({ method, headers: { host = '', origin = '' } }, response, next) => {
    // A site that points its own name at this machine reads as same-origin, but has another Host.
    if (!hosts.includes(host) || (method !== 'GET' && !origins.includes(origin))) {
      throw new PayflowCheckoutError(
        'origin_not_allowed',
        `The back office answers only its own page, at ${origins.join(' or ')}`,
      );
    }
    response.set('Cache-Control', 'no-store');
    next();
  };
}

const answerRefusal: ErrorRequestHandler = (error: unknown, _request, response, next) => {
  if (!(error instanceof PayflowCheckoutError)) {
    next(error);
    return;
  }
  const { code, message } = error;
  response.status(ERROR_STATUS[code]).json({ error: { code, message } });
};

/** What the demo's merchant page reads and posts. It calls the Node API, so it needs no API key. */
export function backOfficeRoutes(
  { checkouts, agreements }: MerchantApi,
  origins: string[],
): Router {
  // The database outlives a run, but the simulator does not, and would refuse older payments.
  const thisRun = { createdFrom: new Date().toISOString(), limit: 200 };
  const router = Router()
    .use(ownPagesOnly(origins))
    .get('/books', async (_request, response) => {
      response.json({
        checkouts: (await checkouts.list(thisRun)).data,
        agreements: (await agreements.list(thisRun)).data,
      });
    });

  // Each method parses its own input, so the body is handed over as it came.
  const actions: Record<string, (id: string, input: never) => Promise<object>> = {
    '/checkouts/:id/authorize': (id, input) => checkouts.authorize(id, input),
    '/checkouts/:id/capture': (id, input) => checkouts.capture(id, input),
    '/checkouts/:id/void': (id, input) => checkouts.void(id, input),
    '/checkouts/:id/refund': (id, input) => checkouts.refund(id, input),
    '/agreements/:id/charge': (id, input) => agreements.charge(id, input),
  };
  for (const [path, act] of Object.entries(actions)) {
    router.post<{ id: string }>(path, readBytes, async (request, response) => {
      const input = {
        ...parseInput(bodySchema, jsonOf(request)),
        idempotencyKey: request.get('Idempotency-Key'),
      };
      response.json(await act(request.params.id, input as never));
    });
  }
  return router.use(answerRefusal);
}
