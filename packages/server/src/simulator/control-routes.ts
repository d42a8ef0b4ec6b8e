import express, { Router, type ErrorRequestHandler, type Request } from 'express';
import { z } from 'zod';
import { approvalSchema } from './approval.js';
import { configurationSchema } from './configuration.js';
import { ControlError, parseControl } from './control-error.js';
import {
  advanceSchema,
  ipnSchema,
  pageHeadersSchema,
  refundAmountSchema,
  type Controls,
} from './controls.js';
import { jsonFaultSchema } from './gateway/faults.js';

const cancelBody = z.strictObject({ token: z.string() });
const approveBody = approvalSchema.extend(cancelBody.shape);
const clockBody = z.strictObject({ advanceMs: advanceSchema });
const pprefBody = z.strictObject({ ppref: z.string() });
const refundBody = pprefBody.extend({ amount: refundAmountSchema });

/** The controls as JSON, for tests written in other languages. */
export function controlRoutes(controls: Controls): Router {
  const pprefOf = (req: Request): string => readJson(req, pprefBody).ppref;
  return Router()
    .use((req, _res, next) => {
      if (req.method !== 'GET' && req.get('origin'))
        throw new ControlError('not_allowed', 'A web page may not use the controls.');
      next();
    })
    .use(express.json())
    .get('/ledger', (_req, res) => res.json(controls.ledger()))
    .get('/balances/:custom', (req, res) => res.json(controls.balance(req.params.custom)))
    .get('/agreements', (_req, res) => res.json(controls.agreements()))
    .get('/profiles', (_req, res) => res.json(controls.profiles()))
    .get('/exchanges', (_req, res) => res.json(controls.exchanges()))
    .post('/approve', (req, res) => {
      const { token, ...approval } = readJson(req, approveBody);
      res.json({ url: controls.approve(token, approval) });
    })
    .post('/cancel', (req, res) => {
      res.json({ url: controls.cancel(readJson(req, cancelBody).token) });
    })
    .post('/faults', (req, res) => {
      controls.script(readJson(req, jsonFaultSchema));
      res.sendStatus(204);
    })
    .delete('/faults', (_req, res) => {
      controls.clearFaults();
      res.sendStatus(204);
    })
    .post('/page-headers', (req, res) => {
      controls.setPageHeaders(readJson(req, pageHeadersSchema));
      res.sendStatus(204);
    })
    .get('/clock', (_req, res) => res.json({ now: controls.now() }))
    .post('/clock', (req, res) => {
      controls.advanceClock(readJson(req, clockBody).advanceMs);
      res.json({ now: controls.now() });
    })
    .post('/configure', (req, res) => {
      controls.configure(readJson(req, configurationSchema));
      res.sendStatus(204);
    })
    .get('/ipns', (_req, res) => {
      res.json(controls.ipns().map((ipn) => ({ ...ipn, body: Buffer.from(ipn.body).toString() })));
    })
    .post('/ipns', async (req, res) => {
      res.json({ status: await controls.sendIpn(readJson(req, ipnSchema)) });
    })
    .post('/ipns/flush', async (_req, res) => {
      res.json({ remaining: await controls.flushIpns() });
    })
    .post('/clear', (req, res) => res.json(controls.clear(pprefOf(req))))
    .post('/bounce', (req, res) => res.json(controls.bounce(pprefOf(req))))
    .post('/refund', (req, res) => {
      const { ppref, amount } = readJson(req, refundBody);
      res.json(controls.refund(ppref, amount));
    })
    .post('/reverse', (req, res) => res.json(controls.reverse(pprefOf(req))))
    .post('/cancel-reversal', (req, res) => res.json(controls.cancelReversal(pprefOf(req))))
    .post('/expire', (req, res) => res.json(controls.expire(pprefOf(req))))
    .post('/cancel-agreement', (req, res) => {
      controls.cancelAgreement(readJson(req, z.strictObject({ baid: z.string() })).baid);
      res.sendStatus(204);
    })
    .post('/fail-next-payment', (req, res) => {
      controls.failNextPayment(readJson(req, z.strictObject({ profileId: z.string() })).profileId);
      res.sendStatus(204);
    })
    .use(answerError);
}

function readJson<T>(req: Request, schema: z.ZodType<T>): T {
  // The host application may parse forms, which any web page could post here.
  if (!req.is('application/json')) {
    throw new ControlError('invalid_request', 'Send a body with Content-Type: application/json.');
  }
  return parseControl(schema, req.body);
}

/** Fits a ControlError, and what Express's JSON parser throws. */
const callersError = z.object({
  status: z.int().min(400).max(499).or(z.literal(502)),
  code: z.string().default('invalid_request'),
  message: z.string(),
});

const answerError: ErrorRequestHandler = (thrown: unknown, _req, res, next) => {
  const known = callersError.safeParse(thrown).data;
  if (known) res.status(known.status).json({ error: { code: known.code, message: known.message } });
  else next(thrown);
};
