import express, { Router, type Request, type RequestHandler, type Response } from 'express';
import { z } from 'zod';
import { ControlError, parseControl } from '../control-error.js';
import { outcomeSchema } from '../paypal/approval.js';
import type { Checkouts } from '../paypal/checkouts.js';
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

type Step = (token: string, request: Request, response: Response) => void;

export function pageRoutes(
  checkouts: Checkouts,
  extraHeaders: () => Record<string, string>,
): Router {
  const setHeaders: RequestHandler = (_request, response, next) => {
    response.set({
      'Content-Security-Policy': CONTENT_SECURITY_POLICY,
      'Cache-Control': 'no-store',
    });
    response.set(extraHeaders());
    next();
  };

  const withToken =
    (step: Step): RequestHandler =>
    (request, response) => {
      const token = queryOf(request).get('token') ?? '';
      try {
        checkLink(request, token);
        step(token, request, response);
      } catch (error) {
        if (!(error instanceof ControlError)) throw error;
        const title = TITLES[error.code] ?? 'This request is not valid';
        const shopUrl = checkouts.find(token) && checkouts.cancel(token);
        response.status(error.status).send(noticePage(title, error.message, shopUrl));
      }
    };

  const show: Step = (token, request, response) => {
    const commit = queryOf(request).get('useraction') === 'commit';
    response.send(approvalPage(checkouts.approvable(token), commit));
  };

  const decide: Step = (token, request, response) => {
    const { decision, outcome } = parseControl(formSchema, request.body);
    const url =
      decision === 'approve' ? checkouts.approve(token, { outcome }) : checkouts.cancel(token);
    response.redirect(303, url);
  };

  return Router()
    .get('/', setHeaders, (_request, response) => {
      response.send(
        noticePage('The simulator is running', 'Point your gateway URL at this address.'),
      );
    })
    .get(PATHS, setHeaders, withToken(show))
    .post(PATHS, setHeaders, express.urlencoded(), withToken(decide));
}

/** Not `request.query`, which the host application can configure or switch off. */
function queryOf(request: Request): URLSearchParams {
  return new URL(request.url, 'http://simulator.invalid').searchParams;
}

function checkLink(request: Request, token: string): void {
  if (request.path.includes('webscr') && queryOf(request).get('cmd') !== '_express-checkout') {
    throw new ControlError('invalid_request', 'The link needs cmd=_express-checkout.');
  }
  if (!token) throw new ControlError('invalid_request', 'The link needs the token from Set.');
}
