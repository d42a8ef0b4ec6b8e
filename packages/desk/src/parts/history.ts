import { html, nothing, type TemplateResult } from 'lit';
import type { ShopRecord } from '../api/records.js';
import { historyOf } from '../words/history.js';
import { moment } from '../words/times.js';
import { card } from './layout.js';

/** Each remark wraps as a whole, so that an id stays beside its name. */
function remarksLine(remarks: string[]): TemplateResult {
  const dotted = remarks.map((text, index) => (index < remarks.length - 1 ? `${text} ·` : text));
  return html`<small>${dotted.map((text) => html`<span>${text}</span> `)}</small>`;
}

export function history(record: ShopRecord): TemplateResult {
  const newestFirst = historyOf(record).reverse();
  return card(
    'History',
    html`<ol class="history">
      ${newestFirst.map(
        ({ at, text, tone, remarks }) =>
          html`<li class=${tone}>
            <span class="what">${text}</span>
            <time datetime=${at}>${moment(at)}</time>
            ${remarks.length > 0 ? remarksLine(remarks) : nothing}
          </li>`,
      )}
    </ol>`,
  );
}
