import express, { Router, type ErrorRequestHandler, type Request } from 'express';
import { z } from 'zod';
import { ControlError, parseControl } from '../control-error.js';
import { approvalSchema, calledBackSchema } from '../paypal/approval.js';
import { configurationSchema } from '../paypal/configuration.js';
import { jsonFaultSchema } from '../traffic/faults.js';
import {
  advanceSchema,
  captureSchema,
  disputeSchema,
  ipnSchema,
  lossSchema,
  pageHeadersSchema,
  refundAmountSchema,
  winSchema,
  type Controls,
} from './controls.js';

const cancelBody = z.strictObject({ token: z.string() });
const approveBody = approvalSchema.extend(cancelBody.shape);
const calledBackBody = calledBackSchema.extend(cancelBody.shape);
const clockBody = z.strictObject({ advanceMs: advanceSchema });
const pprefBody = z.strictObject({ ppref: z.string() });
const refundBody = pprefBody.extend({ amount: refundAmountSchema });
const captureBody = pprefBody.extend(captureSchema.shape);
const disputeBody = pprefBody.extend(disputeSchema.shape);
const winBody = pprefBody.extend(winSchema.shape);
const lossBody = pprefBody.extend(lossSchema.shape);
const profileBody = z.strictObject({ profileId: z.string() });

/** The controls as JSON, for tests written in other languages. */
export function controlRoutes(controls: Controls): Router {
  const pprefOf = (request: Request): string => readJson(request, pprefBody).ppref;
  return Router()
    .use((request, _response, next) => {
      if (request.method !== 'GET' && request.get('origin'))
        throw new ControlError('not_allowed', 'A web page may not use the controls.');
      next();
    })
    .use(express.json())
    .get('/ledger', (_request, response) => response.json(controls.ledger()))
    .get('/balances/:custom', (request, response) =>
      response.json(controls.balance(request.params.custom)),
    )
    .get('/disputes', (_request, response) => response.json(controls.disputes()))
    .get('/agreements', (_request, response) => response.json(controls.agreements()))
    .get('/profiles', (_request, response) => response.json(controls.profiles()))
    .get('/exchanges', (_request, response) => response.json(controls.exchanges()))
    .post('/approve', async (request, response) => {
      if ('callBack' in readJson(request, z.looseObject({}))) {
        const { token, ...approval } = readJson(request, calledBackBody);
        response.json({ url: await controls.approve(token, approval) });
        return;
      }
      const { token, ...approval } = readJson(request, approveBody);
      response.json({ url: controls.approve(token, approval) });
    })
    .post('/cancel', (request, response) => {
      response.json({ url: controls.cancel(readJson(request, cancelBody).token) });
    })
    .post('/faults', (request, response) => {
      controls.script(readJson(request, jsonFaultSchema));
      response.sendStatus(204);
    })
    .delete('/faults', (_request, response) => {
      controls.clearFaults();
      response.sendStatus(204);
    })
    .post('/revoke-tokens', (_request, response) => {
      controls.revokeTokens();
      response.sendStatus(204);
    })
    .post('/page-headers', (request, response) => {
      controls.setPageHeaders(readJson(request, pageHeadersSchema));
      response.sendStatus(204);
    })
    .get('/clock', (_request, response) => response.json({ now: controls.now() }))
    .post('/clock', (request, response) => {
      controls.advanceClock(readJson(request, clockBody).advanceMs);
      response.json({ now: controls.now() });
    })
    .post('/configure', (request, response) => {
      controls.configure(readJson(request, configurationSchema));
      response.sendStatus(204);
    })
    .get('/ipns', (_request, response) => {
      response.json(
        controls.ipns().map((ipn) => ({ ...ipn, body: Buffer.from(ipn.body).toString() })),
      );
    })
    .post('/ipns', async (request, response) => {
      response.json({ status: await controls.sendIpn(readJson(request, ipnSchema)) });
    })
    .post('/ipns/flush', async (_request, response) => {
      response.json({ remaining: await controls.flushIpns() });
    })
    .post('/clear', (request, response) => response.json(controls.clear(pprefOf(request))))
    .post('/bounce', (request, response) => response.json(controls.bounce(pprefOf(request))))
    .post('/reject-review', (request, response) =>
      response.json(controls.rejectReview(pprefOf(request))),
    )
    .post('/capture-at-paypal', (request, response) => {
      const { ppref, ...options } = readJson(request, captureBody);
      response.json(controls.captureAtPayPal(ppref, options));
    })
    .post('/open-dispute', (request, response) => {
      const { ppref, ...options } = readJson(request, disputeBody);
      response.json(controls.openDispute(ppref, options));
    })
    .post('/win-dispute', (request, response) => {
      const { ppref, ...options } = readJson(request, winBody);
      response.json(controls.winDispute(ppref, options));
    })
    .post('/lose-dispute', (request, response) => {
      const { ppref, ...options } = readJson(request, lossBody);
      response.json(controls.loseDispute(ppref, options));
    })
    .post('/refund', (request, response) => {
      const { ppref, amount } = readJson(request, refundBody);
      response.json(controls.refund(ppref, amount));
    })
    .post('/reverse', (request, response) => response.json(controls.reverse(pprefOf(request))))
    .post('/cancel-reversal', (request, response) =>
      response.json(controls.cancelReversal(pprefOf(request))),
    )
    .post('/expire', (request, response) => response.json(controls.expire(pprefOf(request))))
    .post('/cancel-agreement', (request, response) => {
      controls.cancelAgreement(readJson(request, z.strictObject({ baid: z.string() })).baid);
      response.sendStatus(204);
    })
    .post('/cancel-profile', (request, response) => {
      controls.cancelProfile(readJson(request, profileBody).profileId);
      response.sendStatus(204);
    })
    .post('/fail-next-payment', (request, response) => {
      controls.failNextPayment(readJson(request, profileBody).profileId);
      response.sendStatus(204);
    })
    .use(answerError);
}

function readJson<T>(request: Request, schema: z.ZodType<T>): T {
  // The host application may parse forms, which any web page could post here.
  if (!request.is('application/json')) {
    throw new ControlError('invalid_request', 'Send a body with Content-Type: application/json.');
  }
  return parseControl(schema, request.body);
}

/** Fits a ControlError, and what Express's JSON parser throws. */
const callersError = z.object({
  status: z.int().min(400).max(499).or(z.literal(502)),
  code: z.string().default('invalid_request'),
  message: z.string(),
});

const answerError: ErrorRequestHandler = (thrown: unknown, _request, response, next) => {
  const known = callersError.safeParse(thrown).data;
  if (known)
    response.status(known.status).json({ error: { code: known.code, message: known.message } });
  else next(thrown);
};
