import type { PayflowCheckoutError } from '../../errors.js';
import type { Language } from '../../languages.js';
import { FieldError } from '../../orders/advice.js';
import type { Page } from '../page.js';
import { isOurField } from './checkout-request.js';
import { DeadEndError } from './dead-end.js';
import type { Fields } from './form-encoding.js';
import { orderPage } from './order-page.js';
import { PriceChangedError } from './shown-amount.js';

function wordsFor(error: PayflowCheckoutError, isStart: boolean, language: Language): string[] {
  const { text, has } = language;
  if (error instanceof FieldError || error instanceof PriceChangedError)
    return [error.advice(language), text('notCharged')];
  if (error instanceof DeadEndError) return [text(error.textKey)];
  // A refusal is worded by the merchant for the buyer.
  if (error.code === 'refused') return [error.message, text('notCharged')];
  if (has(error.code)) return [text(error.code)];
  return isStart ? [text('error'), text('notCharged')] : [text('askShop')];
}

/** An error in the buyer's words. `sender` is set if the request was to start a checkout. */
export function errorPage(
  error: PayflowCheckoutError,
  sender: { pageUrl?: string; fields?: Fields } | undefined,
  publicUrl: string,
  language: Language,
): Page {
  const paragraphs = wordsFor(error, sender !== undefined, language);
  if (!(error instanceof PriceChangedError && sender?.fields))
    return { tone: 'failure', title: language.text('errorTitle'), paragraphs };
  // The shop's page may show the old price for ever, so the buyer can go on from this one.
  const kept = sender.fields.filter(([name]) => isOurField(name) && name !== 'shownAmount');
  return {
    ...orderPage(error.current, publicUrl, [...kept, ['pageUrl', sender.pageUrl]], language),
    paragraphs,
  };
}
