import type { Bill, ReviewView } from '../../checkouts/views/review.js';
import type { Language } from '../../languages.js';
import { escape, type Page } from '../page.js';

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
  const row = (label: string, amount: string, style = 'row'): string =>
    `<div class="${style}"><dt>${label}</dt><dd>${money(amount)}</dd></div>`;
  const bill = ({ charges, total }: Bill): string =>
    `<dl>${charges.map(({ name, amount }) => row(text(name), amount)).join('')}${row(text('total'), total, 'row total')}</dl>`;
  const block = (title: string, lines: (string | undefined)[]): string =>
    lines.some(Boolean)
      ? `<div><h2>${text(title)}</h2>${lines.flatMap((line) => (line ? `<bdi>${escape(line)}</bdi>` : [])).join('<br>')}</div>`
      : '';

  const lines = items.map(({ name, quantity, amount, options = {} }) => {
    const count = quantity > 1 ? ` ×&nbsp;${quantity}` : '';
    const choices = Object.entries(options).map(
      ([option, value]) =>
        `<span class="option"><bdi>${escape(option)}</bdi>: <bdi>${escape(value)}</bdi></span>`,
    );
    return row(`<bdi>${escape(name)}</bdi>${count}${choices.join('')}`, amount);
  });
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
<div class="details">
${block('buyer', [buyer.name, buyer.email, buyer.phone])}
${block('shipTo', addressLines(review, language.lang))}
</div>
${note ? `<div class="note">${block('yourNote', [note])}</div>` : ''}
${hasOptions ? `<fieldset><legend>${text('shippingMethod')}</legend>${options.join('')}</fieldset>` : `<input type="hidden" name="choice" value="${review.total}">`}
<dl class="lines">${lines.join('')}</dl>
<div class="bills" aria-live="polite">${(hasOptions ? shippingOptions : [review]).map(bill).join('')}</div>
${agreement ? `<p>${text('agreeing').replace('{description}', () => `<bdi>${escape(agreement)}</bdi>`)}</p>` : ''}
<button>${text(Number(review.total) > 0 ? 'confirmAction' : 'agreeAction')}</button>
<button name="cancel" value="yes">${text('cancelAction')}</button>
</form>`,
  };
}
