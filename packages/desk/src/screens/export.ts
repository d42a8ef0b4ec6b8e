import { html } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { Notice, Values } from '../actions/action.js';
import { field, valuesOf } from '../parts/fields.js';
import { card, heading } from '../parts/layout.js';
import { linkTo, type Screen } from '../parts/screen.js';
import { addressOf, get, pathOf } from '../api/requests.js';

/** Whole months in UTC, as the export counts days. Months before this one are negative. */
function months(first: number, last: number): Values {
  const now = new Date();
  const date = (month: number, day: number): string =>
    new Date(Date.UTC(now.getUTCFullYear(), now.getUTCMonth() + month, day))
      .toISOString()
      .slice(0, 10);
  return { from: date(first, 1), to: date(last + 1, 0) };
}

async function download({ from = '', to = '' }: Values): Promise<Notice> {
  if (from > to) return { tone: 'bad', text: 'The last day must not come before the first.' };
  // The browser saves the file as it comes, and would not tell us that the session has ended.
  await get('session');
  const href = addressOf(pathOf('export.csv'), { from, to });
  Object.assign(document.createElement('a'), { href, download: '' }).click();
  return { tone: 'good', text: 'The download has begun.' };
}

export const exportScreen: Screen = ({ query, run, session }) => {
  const month = new Date().getUTCMonth();
  const ranges = {
    'Last month': months(-1, -1),
    'This month': months(0, 0),
    'This year': months(-month, 11 - month),
    'Last year': months(-month - 12, -month - 1),
  };
  const { from, to } = { ...ranges['Last month'], ...query };
  const submit = (event: Event): void => {
    event.preventDefault();
    const values = valuesOf(event);
    run(() => download(values));
  };
  // Made anew for each period, so that a day that was typed does not outlast the choice of one.
  const days = [
    field({ name: 'from', type: 'date', label: 'First day', value: from, required: true }),
    field({ name: 'to', type: 'date', label: 'Last day', value: to, required: true }),
  ];
  const form = html`<form class="export" @submit=${submit}>
    <p>
      A file for your bookkeeper, which opens in any spreadsheet. It has one row for each payment,
      refund and reversal, with its gross, PayPal’s fee and its net.
    </p>
    <nav class="switch" aria-label="Periods">
      ${Object.entries(ranges).map(
        ([label, range]) =>
          html`<a
            href=${linkTo('export', range)}
            aria-current=${range.from === from && range.to === to}
            >${label}</a
          >`,
      )}
    </nav>
    <div class="filters">
      ${keyed(linkTo('export', query), days)}
      <button class="primary">Download CSV</button>
    </div>
    <small>Days are counted in UTC. Only ${session.env} payments are included.</small>
  </form>`;
  return Promise.resolve({
    title: 'Export',
    content: html`<div class="title">${heading('Export')}</div>
      <div class="narrow">${card('Movements of money', form)}</div>`,
  });
};
