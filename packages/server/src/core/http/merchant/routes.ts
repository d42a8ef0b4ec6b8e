import { Router, type Request, type RequestHandler } from 'express';
import { z } from 'zod';
import { PayflowCheckoutError, parseInput } from '../../errors.js';
import type { Outcome } from '../../merchant/action.js';
import type { MerchantApi } from '../../merchant/api.js';
import type { Settings } from '../../settings.js';
import { jsonOf, readBytes } from '../body.js';
import { isSecret } from '../secrets.js';
import { MERCHANT_ROUTES, METRICS, type Report, type Route } from './endpoints.js';

const RECORD_PATHS = ['checkouts', 'agreements', 'profiles', 'events', 'openapi.json'].map(
  (name) => `/admin/${name}`,
);

/**
 * Returns the paths under /admin that we take, since the host application may have others. With no
 * API key it also keeps /admin/metrics.
 */
export function merchantPaths({ apiKey }: Settings): string[] {
  return apiKey ? [...RECORD_PATHS, METRICS.path] : RECORD_PATHS;
}

type Method = (...args: unknown[]) => Promise<Outcome<object>>;

const bodySchema = z.record(z.string(), z.unknown(), 'The body must be a JSON object');

export function requireKey(apiKey: string | undefined): RequestHandler {
  return (request, response, next) => {
    if (!apiKey)
      throw new PayflowCheckoutError(
        'not_found',
        'The merchant routes are off until PAYFLOW_API_KEY is set',
      );
    const [, given = ''] = /^Bearer +(.*)$/i.exec(request.headers.authorization ?? '') ?? [];
    if (!isSecret(given, apiKey)) {
      response.set('WWW-Authenticate', 'Bearer');
      throw new PayflowCheckoutError(
        'unauthorized',
        'Send the API key as "Authorization: Bearer KEY"',
      );
    }
    next();
  };
}

function inputOf({ method, idempotencyKey }: Route, request: Request): object {
  if (method === 'get') return request.query;
  // An amount in the query would be ignored, and the whole balance would move.
  if (Object.keys(request.query).length > 0) {
    throw new PayflowCheckoutError(
      'invalid_request',
      'Send the parameters as JSON in the body, not in the query',
    );
  }
  const body = parseInput(bodySchema, jsonOf(request));
  return idempotencyKey
    ? { ...body, idempotencyKey: request.get('Idempotency-Key') || undefined }
    : body;
}

/** A client that looks only at the HTTP status must not take a refusal for a success. */
function statusOf({ operation }: Outcome<object>): number {
  if (operation?.status === 'failed') return 402;
  return operation?.status === 'processing' || operation?.status === 'unknown' ? 202 : 200;
}

/** The routes with no check of who asks. Mount them only behind one. */
export function unguardedMerchantRoutes(api: MerchantApi): Router {
  const router = Router();
  for (const route of MERCHANT_ROUTES) {
    // Each method parses its own input, so the types may be set aside here.
    const call = (api[route.resource] as unknown as Record<string, Method>)[route.name] as Method;
    router[route.method](route.path, readBytes, async (request, response) => {
      const { id } = request.params;
      const input = inputOf(route, request);
      const result = await (id === undefined ? call(input) : call(id, input));
      response.status(statusOf(result)).json(result);
    });
  }
  return router;
}

/** For the shop's server. They send no CORS header, so no page can call them. */
export function merchantRoutes(
  settings: Settings,
  api: MerchantApi,
  metrics: () => RequestHandler,
  describeReports?: () => Promise<Record<string, Report>>,
): Router {
  const router = Router().use(merchantPaths(settings), requireKey(settings.apiKey));
  if (!settings.apiKey) return router;
  return router
    .use(unguardedMerchantRoutes(api))
    .get(METRICS.path, metrics())
    .get('/admin/openapi.json', async (_request, response) => {
      const { openApiDocument } = await import('./openapi.js');
      response.json(openApiDocument(settings.publicUrl, await describeReports?.()));
    });
}
