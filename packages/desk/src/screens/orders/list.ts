import { html, nothing } from 'lit';
import { field, valuesOf } from '../../parts/fields.js';
import { callout, empty, heading } from '../../parts/layout.js';
import { orderRow, pager, rows } from '../../parts/rows.js';
import { linkTo, type Screen } from '../../parts/screen.js';
import type { Order, Page } from '../../api/records.js';
import { get, pathOf } from '../../api/requests.js';
import { DAY, startOfDay } from '../../rules/days.js';
import { STATUSES } from '../../words/statuses.js';
import { timeZone } from '../../words/times.js';

/** The server warns by mail at the same time. */
export const EXPIRY_WARNING = 7 * DAY;

type Filter = Record<string, string | boolean>;

export const endingSoon = (): Filter => ({
  holdEndsBefore: new Date(Date.now() + EXPIRY_WARNING).toISOString(),
});

interface Choice {
  label: string;
  filter: Filter | (() => Filter);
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
  ['alerts', { label: 'Money at risk', filter: { hasAlerts: true }, isToDo: true }],
  ['ending', { label: 'About to end', filter: endingSoon, isToDo: true }],
  ['disputed', { label: 'Disputed', filter: { disputed: true }, isToDo: true }],
  ...BY_STATUS.map((status): [string, Choice] => [
    status,
    { label: STATUSES[status][0], filter: { status } },
  ]),
  ['abandoned', { label: 'Abandoned checkouts', filter: { abandoned: true } }],
]);

function apply(event: Event): void {
  event.preventDefault();
  location.hash = linkTo('orders', valuesOf(event));
}

export const orders: Screen = async ({ session, query }) => {
  const { search, show = '', from, to, cursor } = query;
  // Whoever looks for one order wants it found, even if the buyer left it unpaid.
  const choice = search && !show ? undefined : CHOICES.get(show);
  const isFiltered = Boolean(show || from || to);
  const [page, unfiltered] = await Promise.all([
    get<Page<Order>>(pathOf('checkouts'), {
      ...(typeof choice?.filter === 'function' ? choice.filter() : choice?.filter),
      env: choice?.isToDo ? session.env : undefined,
      createdFrom: startOfDay(timeZone(), from),
      createdBefore: startOfDay(timeZone(), to, 1),
      find: search,
      cursor,
    }),
    search && isFiltered && !cursor
      ? get<Page<Order>>(pathOf('checkouts'), { find: search })
      : undefined,
  ]);
  const isHiding = unfiltered?.data.some(({ id }) => !page.data.some((order) => order.id === id));
  const hidden = callout(
    'warn',
    'The filters hide orders that match',
    `Not every order that matches “${search ?? ''}” is shown.`,
    html`<a class="button" href=${linkTo('orders', { search })}>Show all matches</a>`,
  );
  const none = search
    ? empty(
        'No order matches',
        'Give a name, the start of an e-mail address, or a whole order number, reference or PayPal ID.',
      )
    : isFiltered || cursor
      ? empty('No order matches', 'Choose another filter, or other dates.')
      : empty('No orders yet', 'An order shows here once a buyer has confirmed it.');
  const list = page.data.length > 0 ? rows(page.data.map((order) => orderRow(order, query))) : none;
  const choose = ({ target }: Event): void => (target as HTMLSelectElement).form?.requestSubmit();
  return {
    title: 'Orders',
    content: html`<div class="title">${heading('Orders')}</div>
      <form class="filters" role="search" @submit=${apply}>
        ${field({
          name: 'search',
          type: 'search',
          label: 'Find an order',
          placeholder: 'Name, e-mail, number or PayPal ID',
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
      ${isHiding ? hidden : nothing}
      ${isHiding && page.data.length === 0 ? nothing : html`<div class="card">${list}</div>`}
      ${pager('orders', query, page)}`,
  };
};
