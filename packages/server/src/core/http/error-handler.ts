import type { ErrorRequestHandler, Request } from 'express';
import { ERROR_STATUS, PayflowCheckoutError } from '../errors.js';
import { languageFor, type Language } from '../languages.js';
import type { Log } from '../log.js';
import { FieldError } from '../orders/advice.js';
import type { Settings } from '../settings.js';
import { MAX_BODY_BYTES, preferredLanguage } from './body.js';
import { errorPage } from './buyer/error-page.js';
import { senderOf } from './buyer/sender.js';
import { PriceChangedError } from './buyer/shown-amount.js';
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

/** Returns an error that is safe to send. What we did not expect goes to the log alone. */
export function explain(err: unknown, { method, path }: Request, log: Log): PayflowCheckoutError {
  const known = knownError(err);
  if (known) return known;
  log.error({ err, method, path }, 'request failed');
  return new PayflowCheckoutError(
    'internal_error',
    "Something went wrong. The server's log has the cause",
  );
}

export function languageOfSender(request: Request, settings: Settings, locale?: string): Language {
  return languageFor(locale ?? preferredLanguage(request) ?? settings.locale, settings.pageTexts);
}

export function errorJson(error: PayflowCheckoutError, language: Language): { error: object } {
  const { code, message, remaining } = error;
  if (error instanceof FieldError)
    return { error: { code, message, field: error.field, advice: error.advice(language) } };
  if (!(error instanceof PriceChangedError)) return { error: { code, message, remaining } };
  const { amount, currency } = error;
  return { error: { code, message, advice: error.advice(language), amount, currency } };
}

/** Answers JSON to programs and a page to people. */
export function errorHandler(settings: Settings, log: Log): ErrorRequestHandler {
  return (err: unknown, request, response, next) => {
    if (response.headersSent) {
      next(err);
      return;
    }
    const error = explain(err, request, log);
    const status = ERROR_STATUS[error.code];
    response.status(status);
    const sender = senderOf(request, settings.allowedOrigins);
    const language = languageOfSender(request, settings, sender?.locale);
    if (!isNavigation(request)) {
      response.json(errorJson(error, language));
      return;
    }

    // A returning buyer may or may not have paid, and asking again is safe.
    const mayRetry = status >= 500 && request.method === 'GET';
    const { text } = language;
    const { code, message } = error;
    // The page does not show why, so whoever is writing the form has to find it here.
    if (sender) log.info({ code, reason: message }, 'a form was refused');
    sendPage(response, settings, language, {
      ...(mayRetry
        ? { tone: 'waiting', title: text('waitTitle'), paragraphs: [text('wait')], refreshUrl: '' }
        : errorPage(error, sender, settings.publicUrl, language)),
      link: sender?.pageUrl ? { href: sender.pageUrl, label: text('backAction') } : undefined,
      cause: `${code}: ${message}`,
    });
  };
}
