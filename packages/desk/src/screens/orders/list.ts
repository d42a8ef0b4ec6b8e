import { html } from 'lit';
import { field, valuesOf } from '../../parts/fields.js';
import { empty, heading } from '../../parts/layout.js';
import { orderRow, pager, rows } from '../../parts/rows.js';
import { linkTo, type Screen } from '../../parts/screen.js';
import type { Order, Page } from '../../api/records.js';
import { get, pathOf } from '../../api/requests.js';
import { STATUSES } from '../../words/statuses.js';

interface Choice {
  label: string;
  filter: object;
  /** A list of things to do holds only what this server can act on. */
  isToDo?: boolean;
}

const BY_STATUS = [
  'paid',
  'authorized',
  'ordered',
  'pending',
  'processing',
  'refunded',
  'reversed',
  'voided',
  'failed',
] as const;

const CHOICES = new Map<string, Choice>([
  ['', { label: 'All orders', filter: { abandoned: false } }],
  ['to-ship', { label: 'To ship', filter: { toShip: true }, isToDo: true }],
  ['attention', { label: 'Needs attention', filter: { needsAttention: true }, isToDo: true }],
  ['disputed', { label: 'Disputed', filter: { disputed: true }, isToDo: true }],
  ...BY_STATUS.map((status): [string, Choice] => [
    status,
    { label: STATUSES[status][0], filter: { status } },
  ]),
  ['abandoned', { label: 'Abandoned checkouts', filter: { abandoned: true } }],
]);

/** When a day begins for the merchant, since the list shows dates in their time zone. */
function startOf(date: string | undefined, daysLater = 0): string | undefined {
  const start = new Date(`${date ?? ''}T00:00`);
  start.setDate(start.getDate() + daysLater);
  return Number.isNaN(start.getTime()) ? undefined : start.toISOString();
}

function apply(event: Event): void {
  event.preventDefault();
  location.hash = linkTo('orders', valuesOf(event));
}

export const orders: Screen = async ({ session, query }) => {
  const { search, show = '', from, to, cursor } = query;
  // Whoever looks for one order wants it found, even if the buyer left it unpaid.
  const choice = search && !show ? undefined : CHOICES.get(show);
  const page = await get<Page<Order>>(pathOf('checkouts'), {
    ...choice?.filter,
    env: choice?.isToDo ? session.env : undefined,
    createdFrom: startOf(from),
    createdBefore: startOf(to, 1),
    search,
    cursor,
  });
  const none = search
    ? empty(
        'No order matches',
        'Give a whole order number, reference, e-mail address or PayPal ID.',
      )
    : show || from || to
      ? empty('No order matches', 'Choose another filter, or other dates.')
      : empty('No orders yet', 'An order shows here as soon as a buyer has paid.');
  const choose = ({ target }: Event): void => (target as HTMLSelectElement).form?.requestSubmit();
  return {
    title: 'Orders',
    content: html`<div class="title">${heading('Orders')}</div>
      <form class="filters" role="search" @submit=${apply}>
        ${field({
          name: 'search',
          type: 'search',
          label: 'Find an order',
          placeholder: 'Number, reference, e-mail or PayPal ID',
          value: search,
          maxLength: 254,
        })}
        ${field({ name: 'from', type: 'date', label: 'From', value: from })}
        ${field({ name: 'to', type: 'date', label: 'To', value: to })}
        <label class="field">
          <span>Show</span>
          <select name="show" @change=${choose}>
            ${[...CHOICES].map(
              ([value, { label }]) =>
                html`<option value=${value} .selected=${value === show}>${label}</option>`,
            )}
          </select>
        </label>
        <button>Find</button>
      </form>
      <div class="card">${page.data.length > 0 ? rows(page.data.map(orderRow)) : none}</div>
      ${pager('orders', query, page)}`,
  };
};
