import type { Quote } from '../../checkouts/quote.js';
import { billOf, linesOf } from '../../checkouts/views/review.js';
import type { Language } from '../../languages.js';
import { totalOf } from '../../orders/order.js';
import { escape, type Page } from '../page.js';
import { billRows } from './bill-rows.js';

/** An order, above a plain form that posts `fields` to start its checkout at the total shown. */
export function orderPage(
  { order, dependsOnAddress }: Quote,
  publicUrl: string,
  fields: [name: string, value: string | undefined][],
  language: Language,
): Page {
  const { text } = language;
  const rows = billRows(order.currency, language);
  const bill = billOf(order);
  const inputs = [...fields, ['shownAmount', bill.total] as const].flatMap(([name, value]) =>
    value === undefined
      ? []
      : `<input type="hidden" name="${escape(name)}" value="${escape(value)}">`,
  );
  const label = order.agreement?.schedule ? 'subscribe' : totalOf(order) > 0 ? 'pay' : 'checkout';
  return {
    title: text('payTitle'),
    markup: `<form method="post" action="${escape(publicUrl)}/checkouts">
${inputs.join('')}
${rows.facts({ reference: order.reference })}
${rows.lines(linesOf(order))}
${rows.bill(bill, dependsOnAddress ? 'subtotal' : 'total')}
${dependsOnAddress ? `<p class="aside">${escape(text('addedLater'))}</p>` : ''}
${order.agreement ? rows.agreeing(order.agreement.description) : ''}
<button>${escape(text(label))}</button>
</form>`,
  };
}
