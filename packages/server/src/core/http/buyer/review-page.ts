import type { ReviewView } from '../../checkouts/views/review.js';
import type { Language } from '../../languages.js';
import { escape, type Page } from '../page.js';
import { billRows } from './bill-rows.js';

function addressLines({ shippingAddress = {} }: ReviewView, lang: string): (string | undefined)[] {
  const { name, street, street2, city, state, postalCode, country = '' } = shippingAddress;
  // PayPal has codes of its own, such as C2, which Intl refuses.
  const countryName = /^[A-Z]{2}$/.test(country)
    ? new Intl.DisplayNames(lang, { type: 'region' }).of(country)
    : country;
  return [name, street, street2, [city, state, postalCode].filter(Boolean).join(' '), countryName];
}

/** The review step as a plain form, for a page that has no widget or cannot load its panel. */
export function reviewPage(
  review: ReviewView,
  currency: string,
  action: string,
  language: Language,
): Page {
  const { buyer, items, shippingOptions, agreement, note } = review;
  const text = (key: string): string => escape(language.text(key));
  const money = (amount: string): string => escape(language.money(amount, currency));
  const rows = billRows(currency, language);
  const block = (title: string, lines: (string | undefined)[]): string =>
    lines.some(Boolean)
      ? `<div><h2>${text(title)}</h2>${lines.flatMap((line) => (line ? `<bdi>${escape(line)}</bdi>` : [])).join('<br>')}</div>`
      : '';

  // There is no script to update one total. Each option has its own bill, which the style sheet
  // shows while it is checked, and sends that total back.
  const options = shippingOptions.map(({ id, label, amount, total }) => {
    const checked = id === review.shippingOption ? 'checked' : '';
    return `<label class="row"><input type="radio" name="choice" value="${total} ${escape(id)}" ${checked}><bdi>${escape(label)}</bdi><span>${money(amount)}</span></label>`;
  });
  const hasOptions = options.length > 0;
  return {
    title: language.text('reviewTitle'),
    markup: `<form method="post" action="${escape(action)}">
<input type="hidden" name="approvalId" value="${review.approvalId}">
<div class="details">
${block('buyer', [buyer.name, buyer.email, buyer.phone])}
${block('shipTo', addressLines(review, language.lang))}
</div>
${note ? `<div class="note">${block('yourNote', [note])}</div>` : ''}
${hasOptions ? `<fieldset><legend>${text('shippingMethod')}</legend>${options.join('')}</fieldset>` : `<input type="hidden" name="choice" value="${review.total}">`}
${rows.lines(items)}
<div class="bills" aria-live="polite">${(hasOptions ? shippingOptions : [review]).map((bill) => rows.bill(bill)).join('')}</div>
${agreement ? rows.agreeing(agreement) : ''}
<button>${text(Number(review.total) > 0 ? 'confirmAction' : 'agreeAction')}</button>
<button name="cancel" value="yes">${text('cancelAction')}</button>
</form>`,
  };
}
