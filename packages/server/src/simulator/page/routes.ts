import express, { Router, type Request, type RequestHandler, type Response } from 'express';
import { z } from 'zod';
import { outcomeSchema } from '../approval.js';
import type { Checkouts } from '../checkouts.js';
import { ControlError, parseControl } from '../control-error.js';
import { approvalPage, CONTENT_SECURITY_POLICY, noticePage } from './views.js';

const PATHS = ['/cgi-bin/webscr', '/webscr', '/checkoutnow'];

const TITLES: Partial<Record<ControlError['code'], string>> = {
  unknown_token: 'This checkout was not found',
  token_paid: 'This checkout is already complete',
  token_expired: 'This checkout has expired',
};

const formSchema = z.object({
  decision: z.enum(['approve', 'cancel']),
  outcome: outcomeSchema.optional(),
});

type Step = (token: string, req: Request, res: Response) => void;

export function pageRoutes(
  checkouts: Checkouts,
  extraHeaders: () => Record<string, string>,
): Router {
  const setHeaders: RequestHandler = (_req, res, next) => {
    res.set({ 'Content-Security-Policy': CONTENT_SECURITY_POLICY, 'Cache-Control': 'no-store' });
    res.set(extraHeaders());
    next();
  };

  const withToken =
    (step: Step): RequestHandler =>
    (req, res) => {
      const token = queryOf(req).get('token') ?? '';
      try {
        checkLink(req, token);
        step(token, req, res);
      } catch (error) {
        if (!(error instanceof ControlError)) throw error;
        const title = TITLES[error.code] ?? 'This request is not valid';
        const shopUrl = checkouts.find(token) && checkouts.cancel(token);
        res.status(error.status).send(noticePage(title, error.message, shopUrl));
      }
    };

  const show: Step = (token, req, res) => {
    const commit = queryOf(req).get('useraction') === 'commit';
    res.send(approvalPage(checkouts.approvable(token), commit));
  };

  const decide: Step = (token, req, res) => {
    const { decision, outcome } = parseControl(formSchema, req.body);
    const url =
      decision === 'approve' ? checkouts.approve(token, { outcome }) : checkouts.cancel(token);
    res.redirect(303, url);
  };

  return Router()
    .get('/', setHeaders, (_req, res) => {
      res.send(noticePage('The simulator is running', 'Point your gateway URL at this address.'));
    })
    .get(PATHS, setHeaders, withToken(show))
    .post(PATHS, setHeaders, express.urlencoded(), withToken(decide));
}

/** Not `req.query`, which the host application can configure or switch off. */
function queryOf(req: Request): URLSearchParams {
  return new URL(req.url, 'http://simulator.invalid').searchParams;
}

function checkLink(req: Request, token: string): void {
  if (req.path.includes('webscr') && queryOf(req).get('cmd') !== '_express-checkout') {
    throw new ControlError('invalid_request', 'The link needs cmd=_express-checkout.');
  }
  if (!token) throw new ControlError('invalid_request', 'The link needs the token from Set.');
}
