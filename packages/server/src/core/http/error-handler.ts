import type { ErrorRequestHandler, Request } from 'express';
import { ERROR_STATUS, PayflowCheckoutError } from '../errors.js';
import { languageFor } from '../languages.js';
import type { Log } from '../log.js';
import { FieldError } from '../orders/advice.js';
import type { Settings } from '../settings.js';
import { MAX_BODY_BYTES, preferredLanguage } from './body.js';
import { DeadEndError } from './buyer/dead-end.js';
import { senderOf } from './buyer/sender.js';
import { sendPage } from './page.js';

/**
 * Returns our own errors unchanged, and translates Express's 4xx errors about an unreadable body or
 * path.
 */
function knownError(error: unknown): PayflowCheckoutError | undefined {
  if (error instanceof PayflowCheckoutError) return error;
  if (!(error instanceof Error && 'status' in error)) return undefined;
  const isFromExpress = error instanceof URIError || 'expose' in error;
  if (!isFromExpress || Number(error.status) >= 500) return undefined;
  return error.status === 413
    ? new PayflowCheckoutError(
        'too_large',
        `The body is over the limit of ${MAX_BODY_BYTES / 1024} kB`,
      )
    : new PayflowCheckoutError('invalid_request', `The request cannot be read: ${error.message}`);
}

function isNavigation(request: Request): boolean {
  return !/^\/(admin|desk)\//.test(request.path) && request.accepts(['json', 'html']) === 'html';
}

/** Answers JSON to programs and a page to people. What we did not expect goes to the log alone. */
export function errorHandler(settings: Settings, log: Log): ErrorRequestHandler {
  return (err: unknown, request, response, next) => {
    if (response.headersSent) {
      next(err);
      return;
    }
    const known = knownError(err);
    if (!known) log.error({ err, method: request.method, path: request.path }, 'request failed');
    const { code, message, remaining } =
      known ??
      new PayflowCheckoutError(
        'internal_error',
        "Something went wrong. The server's log has the cause",
      );
    const status = ERROR_STATUS[code];
    response.status(status);
    const { locale, pageUrl } = senderOf(request, settings.allowedOrigins);
    const language = languageFor(
      locale ?? preferredLanguage(request) ?? settings.locale,
      settings.pageTexts,
    );
    const fieldError = known instanceof FieldError ? known : undefined;
    const advice = fieldError?.advice(language);
    if (!isNavigation(request)) {
      response.json({ error: { code, message, remaining, field: fieldError?.field, advice } });
      return;
    }

    // A returning buyer may or may not have paid, and asking again is safe.
    const mayRetry = status >= 500 && request.method === 'GET';
    const { text } = language;
    const deadEnd = known instanceof DeadEndError ? text(known.textKey) : undefined;
    const soldOut = code === 'sold_out' ? text(code) : undefined;
    const buyerText = advice ? [advice, text('notCharged')] : (deadEnd ?? soldOut);
    sendPage(response, settings, language, {
      ...(mayRetry
        ? { tone: 'waiting', title: text('waitTitle'), paragraphs: [text('wait')], refreshUrl: '' }
        : {
            tone: 'failure',
            title: text('errorTitle'),
            detail: buyerText ? undefined : message,
            paragraphs: [buyerText ?? text('askShop')].flat(),
          }),
      link: pageUrl ? { href: pageUrl, label: text('backAction') } : undefined,
      smallPrint: code,
    });
  };
}
