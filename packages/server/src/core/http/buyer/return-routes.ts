import { Router, type Request, type Response } from 'express';
import { z } from 'zod';
import { cancelCheckout, confirmCheckout, finishCheckout } from '../../checkouts/finish.js';
import type { ApprovalSession, Checkout } from '../../checkouts/record/checkout.js';
import type { BuyerView } from '../../checkouts/views/buyer.js';
import { ERROR_STATUS, PayflowCheckoutError, parseInput } from '../../errors.js';
import { languageFor, type Language } from '../../languages.js';
import { formOf, readBytes } from '../body.js';
import { linkTo, sendPage } from '../page.js';
import type { BuyerParts } from './checkout-routes.js';
import { allowOrigins } from './origins.js';
import { approveAgainPage, resultPage } from './result-page.js';
import { reviewPage } from './review-page.js';

const PARAMETER = 'payflow_checkout';

const returnQuery = z.object({
  token: z.string().optional(),
  PayerID: z
    .string()
    .regex(/^[\w-]{0,64}$/)
    .optional(),
});

/** `choice` is the total that the form showed, and after a space the shipping option's id. */
const reviewForm = z.object({
  choice: z.string(),
  approvalId: z.string().optional(),
  cancel: z.string().optional(),
});

/** Further links for the result page, as HTML in which every outside text is escaped. */
export type ResultLinks = (checkout: Checkout, language: Language) => string;

/** Adds our parameter and leaves the rest of the address as it was, byte for byte. */
function withCheckoutId(address: string, id: string): string {
  const url = new URL(address);
  const others = url.search
    .slice(1)
    .split('&')
    .filter((pair) => !pair.startsWith(`${PARAMETER}=`))
    .join('&');
  url.search = `?${others}${others && '&'}${PARAMETER}=${id}`;
  return url.href;
}

/** Where PayPal sends the buyer. These work from the stored record alone: no cookie, no opener. */
export function returnRoutes(parts: BuyerParts, resultLinks?: ResultLinks): Router {
  const { checkouts, settings, viewOf } = parts;

  async function load(id: string): Promise<[Checkout, ApprovalSession]> {
    const checkout = await checkouts.get(id);
    if (!checkout.visit)
      throw new PayflowCheckoutError('not_found', 'This checkout has no buyer to return');
    return [checkout, checkout.visit];
  }

  function checkToken(session: ApprovalSession, token: string | undefined): void {
    if (token === session.token) return;
    throw new PayflowCheckoutError(
      'invalid_token',
      token ? 'The token does not belong to this checkout' : 'The token is missing',
    );
  }

  const addressOf = (id: string, page: string): string =>
    `${settings.publicUrl}/checkouts/${id}/${page}`;
  const languageOf = ({ locale }: ApprovalSession): Language =>
    languageFor(locale ?? settings.locale, settings.pageTexts);

  function destinationOf(
    { id, status, redirectUrl, nextUrl }: BuyerView,
    { mode, pageUrl }: ApprovalSession,
  ): string | undefined {
    // Not approved yet, or the funding failed: the same window goes back with the same token.
    if (redirectUrl) return redirectUrl;
    if (mode === 'popup') return undefined;
    if (mode === 'redirect') return withCheckoutId(pageUrl, id);
    return status === 'review' ? addressOf(id, 'review') : nextUrl && withCheckoutId(nextUrl, id);
  }

  function moveOn(response: Response, checkout: Checkout, session: ApprovalSession): void {
    const view = viewOf(checkout);
    if (view.changedTotal) {
      sendPage(
        response,
        settings,
        languageOf(session),
        approveAgainPage(view, session.redirectUrl, languageOf(session)),
      );
      return;
    }
    const destination = destinationOf(view, session);
    // `redirect()` would encode the address again.
    if (destination) return void response.status(303).set('Location', destination).end();

    const language = languageOf(session);
    const isPopup = session.mode === 'popup';
    const isWaiting = view.status === 'processing';
    // A pay link has no shop behind it, only the button that would pay again.
    const isPaidLink = view.receiptUrl && session.pageUrl.startsWith(`${settings.publicUrl}/pay?`);
    const href = isPopup ? withCheckoutId(session.pageUrl, view.id) : session.pageUrl;
    sendPage(response, settings, language, {
      ...resultPage(view, language),
      markup:
        (resultLinks?.(checkout, language) ?? '') +
        (view.receiptUrl ? linkTo(view.receiptUrl, language.text('receiptAction')) : ''),
      // A page with no widget would offer its form again while the payment is in doubt.
      link:
        (isWaiting && !isPopup) || isPaidLink
          ? undefined
          : { href, label: language.text('backAction') },
      // Not the return address again: after a funding failure that would pay with no new approval.
      refreshUrl: isWaiting ? addressOf(view.id, 'result') : undefined,
      closes: isPopup && !isWaiting,
    });
  }

  function showReview(
    response: Response,
    checkout: Checkout,
    session: ApprovalSession,
    problem?: 'review_changed' | 'gateway_unavailable',
  ): void {
    const { id, review, currency } = viewOf(checkout);
    if (!review) {
      moveOn(response, checkout, session);
      return;
    }
    const language = languageOf(session);
    sendPage(response.status(problem ? ERROR_STATUS[problem] : 200), settings, language, {
      ...reviewPage(review, currency, addressOf(id, 'review'), language),
      paragraphs: problem
        ? [language.text(problem === 'review_changed' ? problem : 'notCharged')]
        : [],
    });
  }

  /** The review form is in the shop's own tab, which must go back to the shop and never be closed. */
  function leavePopup(id: string): Promise<Checkout> {
    return checkouts.update(id, ({ status, visit }) => {
      if (status === 'review' && visit?.mode === 'popup') visit.mode = 'redirect';
    });
  }

  // Express answers HEAD with the GET handler, and a link checker must neither pay nor cancel.
  const isProbe = (request: Request): boolean => request.method === 'HEAD';

  return Router()
    .get('/checkouts/:id/return', async (request, response) => {
      const { token, PayerID } = parseInput(returnQuery, request.query);
      const [checkout, session] = await load(request.params.id);
      checkToken(session, token);
      moveOn(
        response,
        isProbe(request) ? checkout : await finishCheckout(parts, checkout, PayerID),
        session,
      );
    })
    .get('/checkouts/:id/cancel', async (request, response) => {
      const { token } = parseInput(returnQuery, request.query);
      const [checkout, session] = await load(request.params.id);
      // No source confirms that PayPal adds the token here. The id alone is unguessable.
      if (token !== undefined) checkToken(session, token);
      moveOn(
        response,
        isProbe(request) ? checkout : await cancelCheckout(checkouts, checkout),
        session,
      );
    })
    .get('/checkouts/:id/result', async (request, response) => {
      moveOn(response, ...(await load(request.params.id)));
    })
    .get('/checkouts/:id/review', async (request, response) => {
      showReview(response, ...(await load(request.params.id)));
    })
    .use('/checkouts/:id/review', allowOrigins(settings.allowedOrigins))
    .post('/checkouts/:id/review', readBytes, async (request, response) => {
      const { choice, approvalId, cancel } = parseInput(reviewForm, formOf(request));
      const [amount, shippingOption] = choice.split(/ (.*)/s);
      const { id } = await leavePopup(request.params.id);
      const [, session] = await load(id);
      try {
        const checkout = await (cancel
          ? cancelCheckout(checkouts, id)
          : confirmCheckout(parts, id, { amount, shippingOption, approvalId }));
        moveOn(response, checkout, session);
      } catch (error) {
        const code = error instanceof PayflowCheckoutError && error.code;
        if (code !== 'review_changed' && code !== 'gateway_unavailable') throw error;
        showReview(response, await checkouts.get(id), session, code);
      }
    });
}
