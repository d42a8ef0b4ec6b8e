import { Router } from 'express';
import type { Context } from '../../core/checkouts/context.js';
import { capturedOf, refundedOf } from '../../core/checkouts/record/balances.js';
import type { Checkout } from '../../core/checkouts/record/checkout.js';
import { orderNumberOf } from '../../core/checkouts/record/order-number.js';
import { viewForBuyer } from '../../core/checkouts/views/buyer.js';
import { billOf, linesOf } from '../../core/checkouts/views/review.js';
import { languageFor, type Language } from '../../core/languages.js';
import { formatAmount } from '../../core/money.js';
import { preferredLanguage } from '../../core/http/body.js';
import { escape, sendPage, type Page } from '../../core/http/page.js';
import { billRows } from '../../core/http/buyer/bill-rows.js';
import { downloadLinks } from './download-route.js';
import { resultPage } from '../../core/http/buyer/result-page.js';

/** Anyone with its address can read a receipt, so it repeats nothing that a buyer can have typed. */
function sheetOf(checkout: Checkout, language: Language): string {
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
<p class="aside">${escape(language.moment(paidAt ?? createdAt))}</p>
</div>`;
}

function receiptPage(context: Context, checkout: Checkout, language: Language): Page {
  const { status, order, pricedBy } = checkout;
  const view = viewForBuyer(checkout, context.settings.publicUrl);
  // A shop may capture less, or more, than the order came to.
  const amount =
    status === 'paid' ? formatAmount(capturedOf(checkout), order.currency) : view.amount;
  // After the server's terms, a page-chosen amount has the page's own description.
  const agreement = view.agreement && {
    ...view.agreement,
    description:
      pricedBy === 'page'
        ? view.agreement.description.replace(/: .*/s, '')
        : view.agreement.description,
  };
  // The shop's reason for a refusal can name the buyer.
  const result = resultPage({ ...view, amount, agreement, error: undefined }, language);
  if (!view.receiptUrl) return { ...result, refreshUrl: status === 'processing' ? '' : undefined };
  return {
    ...result,
    title: status === 'paid' ? language.text('receiptTitle') : result.title,
    // The sheet shows a refund, which is no reason to contact the shop.
    paragraphs: status === 'refunded' ? [] : result.paragraphs,
    markup: downloadLinks(context, checkout, language) + sheetOf(checkout, language),
  };
}

export function receiptRoute(context: Context): Router {
  const { checkouts, settings } = context;
  return Router().get('/checkouts/:id/receipt', async (request, response) => {
    const checkout = await checkouts.get(request.params.id);
    const locale = checkout.visit?.locale ?? preferredLanguage(request) ?? settings.locale;
    const language = languageFor(locale, settings.pageTexts);
    sendPage(response, settings, language, receiptPage(context, checkout, language));
  });
}
