import express, { Router, type Request, type RequestHandler, type Response } from 'express';
import { z } from 'zod';
import { ControlError, parseControl } from '../control-error.js';
import { outcomeSchema } from '../paypal/approval.js';
import type { RestAccount } from '../rest/account.js';
import { orderWithCallback } from '../rest/shipping-callback.js';
import { choiceOf, isPriced, readChoice, shippingForm } from './shipping.js';
import { approvalPage, CONTENT_SECURITY_POLICY, noticePage } from './views.js';

const PATHS = ['/cgi-bin/webscr', '/webscr', '/checkoutnow'];

const TITLES: Partial<Record<ControlError['code'], string>> = {
  unknown_token: 'This checkout was not found',
  token_paid: 'This checkout is already complete',
  token_expired: 'This checkout has expired',
};

const formSchema = z.object({
  decision: z.enum(['approve', 'cancel', 'update']),
  outcome: outcomeSchema.optional(),
});

type Step = (token: string, request: Request, response: Response) => Promise<void>;

export function pageRoutes(
  account: RestAccount,
  extraHeaders: () => Record<string, string>,
): Router {
  const { checkouts } = account;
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
    async (request, response) => {
      const token = queryOf(request).get('token') ?? '';
      try {
        checkLink(request, token);
        await step(token, request, response);
      } catch (error) {
        if (!(error instanceof ControlError)) throw error;
        const title = TITLES[error.code] ?? 'This request is not valid';
        const shopUrl = checkouts.find(token) && checkouts.cancel(token);
        response.status(error.status).send(noticePage(title, error.message, shopUrl));
      }
    };

  const show: Step = async (token, request, response) => {
    const commit = queryOf(request).get('useraction') === 'commit';
    const order = orderWithCallback(account, token);
    const shipping = order && (await shippingForm(account, order, choiceOf(order)));
    response.send(approvalPage(checkouts.approvable(token), commit, shipping));
  };

  const decide: Step = async (token, request, response) => {
    const { decision, outcome } = parseControl(formSchema, request.body);
    if (decision === 'cancel') {
      response.redirect(303, checkouts.cancel(token));
      return;
    }
    const order = orderWithCallback(account, token);
    const choice = order && readChoice(request.body);
    // The page has no script, so a changed choice is priced and shown before it can be approved.
    if (decision === 'update' || (order && choice && !isPriced(order, choice))) {
      const shipping = order && choice && (await shippingForm(account, order, choice));
      return void response.send(approvalPage(checkouts.approvable(token), false, shipping));
    }
    const buyer = choice && { address: choice.address };
    response.redirect(303, checkouts.approve(token, { outcome, buyer }));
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
