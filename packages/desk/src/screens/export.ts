import { html } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { Notice, Values } from '../actions/action.js';
import { field, valuesOf } from '../parts/fields.js';
import { card, heading } from '../parts/layout.js';
import { linkTo, type Screen } from '../parts/screen.js';
import type { Order, Page } from '../api/records.js';
import { addressOf, get, pathOf } from '../api/requests.js';
import { dateIn, periodsAround, startOfDay, type Period } from '../rules/days.js';
import { isZero } from '../words/formats.js';
import { timeZone } from '../words/times.js';

async function hasPayments(env: string, { from, to }: Period): Promise<boolean> {
  const { data, nextCursor } = await get<Page<Order>>(pathOf('checkouts'), {
    env,
    abandoned: false,
    createdFrom: startOfDay(timeZone(), from),
    createdBefore: startOfDay(timeZone(), to, 1),
    limit: 20,
  });
  return nextCursor !== null || data.some(({ capturedAmount }) => !isZero(capturedAmount));
}

async function download({ from = '', to = '' }: Values): Promise<Notice> {
  if (from > to) return { tone: 'bad', text: 'The last day must not come before the first.' };
  // The browser saves the file as it comes, and would not tell us that the session has ended.
  await get('session');
  const href = addressOf(pathOf('export.csv'), { from, to, timeZone: timeZone() });
  Object.assign(document.createElement('a'), { href, download: '' }).click();
  return { tone: 'good', text: 'The download has begun.' };
}

export const exportScreen: Screen = async ({ query, run, session }) => {
  const ranges = periodsAround(dateIn(timeZone(), Date.now()));
  // A bookkeeper wants the last whole month, but a new shop has none.
  const usual = (await hasPayments(session.env, ranges['Last month']))
    ? 'Last month'
    : 'This month';
  const { from, to } = { ...ranges[usual], ...query };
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
    <small>Only ${session.env} payments are included.</small>
  </form>`;
  return {
    title: 'Export',
    content: html`<div class="title">${heading('Export')}</div>
      <div class="narrow">${card('Movements of money', form)}</div>`,
  };
};
