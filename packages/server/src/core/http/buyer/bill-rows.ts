import type { Bill, BilledLine } from '../../checkouts/views/review.js';
import type { Language } from '../../languages.js';
import { escape } from '../page.js';

/** Each gives HTML in which every outside text is escaped. */
interface BillRows {
  lines: (items: BilledLine[]) => string;
  /** `totalKey` is the key of the last row's label. */
  bill: (bill: Bill, totalKey?: string) => string;
  /** One amount, under the label with this key. */
  sum: (key: string, amount: string) => string;
  /** Texts such as the order number, by the keys of their labels. Empty ones are left out. */
  facts: (values: Record<string, string | undefined>) => string;
  agreeing: (description: string) => string;
}

/** Renders an order's rows, for every page that shows one. */
export function billRows(currency: string, language: Language): BillRows {
  const text = (key: string): string => escape(language.text(key));
  const isolated = (value: string): string => `<bdi>${escape(value)}</bdi>`;
  const row = (label: string, amount: string, style = 'row'): string =>
    `<div class="${style}"><dt>${label}</dt><dd>${escape(language.money(amount, currency))}</dd></div>`;
  const list = (style: string, rows: string[]): string =>
    rows.length > 0 ? `<dl class="${style}">${rows.join('')}</dl>` : '';

  function line({ name, quantity, amount, options = {} }: BilledLine): string {
    const count = quantity > 1 ? ` ×&nbsp;${quantity}` : '';
    const choices = Object.entries(options).map(
      ([option, value]) => `<span class="option">${isolated(option)}: ${isolated(value)}</span>`,
    );
    return row(`${isolated(name)}${count}${choices.join('')}`, amount);
  }

  return {
    lines: (items) => list('lines', items.map(line)),
    bill: ({ charges, total }, totalKey = 'total') =>
      `<dl>${charges.map(({ name, amount }) => row(text(name), amount)).join('')}${row(text(totalKey), total, 'row total')}</dl>`,
    sum: (key, amount) => `<dl>${row(text(key), amount)}</dl>`,
    facts: (values) =>
      list(
        'facts',
        Object.entries(values).flatMap(([key, value]) =>
          value ? `<div class="row"><dt>${text(key)}</dt><dd>${isolated(value)}</dd></div>` : [],
        ),
      ),
    agreeing: (description) =>
      `<p>${text('agreeing').replace('{description}', () => isolated(description))}</p>`,
  };
}
