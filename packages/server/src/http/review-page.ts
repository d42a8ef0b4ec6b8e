import type { Bill, ReviewView } from '../payments/review-view.js';
import type { Language } from './languages.js';
import { escape, type Page } from './page.js';

/** The review step as a plain form, for a page that has no widget or cannot load its panel. */
export function reviewPage(
  review: ReviewView,
  currency: string,
  action: string,
  language: Language,
): Page {
  const { buyer, shippingAddress: address, items, shippingOptions, agreement } = review;
  const text = (key: string, values?: Record<string, string>): string =>
    escape(language.text(key, values));
  const row = (label: string, amount: string, style = ''): string =>
    `<div class="${style}"><dt>${label}</dt><dd>${escape(language.money(amount, currency))}</dd></div>`;
  const bill = ({ charges, total }: Bill): string =>
    charges.map(({ name, amount }) => row(text(name), amount)).join('') +
    row(text('total'), total, 'total');
  const block = (title: string, lines: (string | undefined)[]): string =>
    lines.some(Boolean)
      ? `<h2>${text(title)}</h2>${lines.flatMap((line) => (line ? `<bdi>${escape(line)}</bdi>` : [])).join('<br>')}`
      : '';

  const lines = items
    .map(({ name, quantity, amount }) => row(`<bdi>${escape(name)}</bdi> × ${quantity}`, amount))
    .join('');
  // With no script to update one total, each option shows its own and sends it back.
  const options = shippingOptions.map((option) => {
    const checked = option.id === review.shippingOption ? 'checked' : '';
    return `<label><input type="radio" name="choice" value="${option.total} ${escape(option.id)}" ${checked}><span>${escape(option.label)}</span></label><dl>${bill(option)}</dl>`;
  });
  const order =
    options.length > 0
      ? `<dl>${lines}</dl><fieldset><legend>${text('shippingMethod')}</legend>${options.join('')}</fieldset>`
      : `<dl>${lines}${bill(review)}</dl><input type="hidden" name="choice" value="${review.total}">`;
  const place = [address?.city, address?.state, address?.postalCode].filter(Boolean).join(' ');
  return {
    title: language.text('reviewTitle'),
    markup: `<form method="post" action="${escape(action)}">
${block('buyer', [buyer.name, buyer.email, buyer.phone])}
${block('shipTo', [address?.name, address?.street, address?.street2, place, address?.country])}
${order}
${agreement ? `<p>${text('agreeing', { description: agreement })}</p>` : ''}
<button>${text(Number(review.total) > 0 ? 'confirmAction' : 'agreeAction')}</button>
<button name="cancel" value="yes">${text('cancelAction')}</button>
</form>`,
  };
}
