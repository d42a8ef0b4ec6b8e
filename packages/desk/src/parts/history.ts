import { html, nothing, type TemplateResult } from 'lit';
import type { ShopRecord } from '../api/records.js';
import { historyOf } from '../words/history.js';
import { moment } from '../words/times.js';
import { card } from './layout.js';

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
            ${remarks.length > 0 ? html`<small>${remarks.join(' · ')}</small>` : nothing}
          </li>`,
      )}
    </ol>`,
  );
}
