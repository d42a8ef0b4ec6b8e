import type { RequestHandler } from 'express';
import {
  billOf,
  billRows,
  capturedOf,
  escape,
  formatAmount,
  languageFor,
  linesOf,
  orderNumberOf,
  preferredLanguage,
  refundedOf,
  resultPage,
  sendPage,
  viewForBuyer,
  wasAccepted,
  type Checkout,
  type Core,
  type Language,
  type Page,
} from '../../core/index.js';
import type { Sheets } from '../sheets/sheets.js';
import { downloadLinks } from './downloads.js';

/** Anyone with its address can read a receipt, so it repeats nothing that a buyer can have typed. */
function sheetOf(checkout: Checkout, language: Language, timeZone?: string): string {
  const { order, pricedBy, paidAt, createdAt } = checkout;
  const rows = billRows(order.currency, language);
  const lines = pricedBy === 'page' ? [] : linesOf(order);
  const refunded = refundedOf(checkout);
  return `<div class="sheet">
${rows.facts({
  orderNumber: orderNumberOf(checkout),
  reference: pricedBy === 'signed_order' ? order.reference : undefined,
})}
${rows.lines(lines.map((line) => ({ ...line, options: undefined })))}
${rows.bill(billOf(order))}
${refunded > 0 ? rows.sum('refunded', formatAmount(-refunded, order.currency)) : ''}
<p class="aside">${escape(language.moment(paidAt ?? createdAt, timeZone))}</p>
</div>`;
}

function receiptPage(
  checkout: Checkout,
  downloads: string,
  language: Language,
  timeZone?: string,
): Page {
  const { status, order, pricedBy } = checkout;
  const view = viewForBuyer(checkout);
  // A shop may capture less, or more, than the order came to.
  const amount =
    status === 'paid' ? formatAmount(capturedOf(checkout), order.currency) : view.amount;
  // With an amount that the page chose, the text after the colon came from the page, so drop it.
  const agreement = view.agreement && {
    ...view.agreement,
    description:
      pricedBy === 'page'
        ? view.agreement.description.replace(/: .*/s, '')
        : view.agreement.description,
  };
  // The shop's reason for a refusal can name the buyer.
  const result = resultPage({ ...view, amount, agreement, error: undefined }, language);
  if (!wasAccepted(status))
    return { ...result, refreshUrl: status === 'processing' ? '' : undefined };
  return {
    ...result,
    title: status === 'paid' ? language.text('receiptTitle') : result.title,
    // Leave out the advice to contact the shop: the bill below shows the refund.
    paragraphs: status === 'refunded' ? [] : result.paragraphs,
    markup: downloads + sheetOf(checkout, language, timeZone),
  };
}

export function receiptRoute(
  { checkouts, settings }: Pick<Core, 'checkouts' | 'settings'>,
  sheets?: Sheets,
): RequestHandler<{ id: string }> {
  return async (request, response) => {
    const checkout = await checkouts.get(request.params.id);
    const locale = checkout.visit?.locale ?? preferredLanguage(request) ?? settings.locale;
    const language = languageFor(locale, settings.pageTexts);
    const downloads = downloadLinks(settings, sheets, checkout, language);
    const page = receiptPage(checkout, downloads, language, settings.timeZone);
    sendPage(response, settings, language, page);
  };
}
