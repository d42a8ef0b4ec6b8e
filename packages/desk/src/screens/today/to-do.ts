import { html, nothing } from 'lit';
import { envBadge } from '../../parts/badges.js';
import { deliveries } from '../../parts/deliveries.js';
import { card, empty } from '../../parts/layout.js';
import { agreementRow, orderRow, profileRow, rows, type Row } from '../../parts/rows.js';
import { linkTo, type Visit } from '../../parts/screen.js';
import { isOwn } from '../../parts/warnings.js';
import type { Agreement, AnyRecord, Order, Page, Profile, ShopEvent } from '../../api/records.js';
import { get, pathOf } from '../../api/requests.js';
import { DAY, capitalized, day, money, spaced } from '../../words/formats.js';
import { ATTENTION, type Tone } from '../../words/statuses.js';

/** A week's warning still reaches a merchant who looks once a week. */
const HOLD_WARNING = 7 * DAY;

/** How many rows of a list are shown, if there is a screen for the rest. */
const SHOWN = 6;

/** In a list of things to do, the heading tells the state, and the row says why it is there. */
const task = (record: AnyRecord, row: Row, detail = row.detail): Row => ({
  ...row,
  detail,
  badges: envBadge(record),
});

const reasonsOf = ({ attention }: AnyRecord): string =>
  [...new Set(attention.map(({ reason }) => ATTENTION[reason]))].join('. ');

function caseOf({ disputes }: Order): string {
  const { type = 'dispute', reason } = disputes.find(({ status }) => status === 'open') ?? {};
  return capitalized(spaced(reason ? `${type}: ${reason}` : type));
}

function holdRow(order: Order): Row {
  const { authorizationEndsAt = '', capturableAmount, currency, status } = order;
  const row = task(order, orderRow(order), `Capture it before ${day(authorizationEndsAt)}`);
  return status === 'authorized' ? { ...row, amount: money(capturableAmount, currency) } : row;
}

function tally(length: number, tone: Tone, { nextCursor }: Page<unknown>): unknown {
  return html`<span class="badge ${tone}">${length}${nextCursor ? '+' : ''}</span>`;
}

function list(title: string, tone: Tone, show: string, page: Page<Order>, all: Row[]): unknown {
  if (all.length === 0) return nothing;
  const others = all.length - page.data.length;
  const seeAll = html`<a href=${linkTo('orders', { show })} aria-label="See all: ${title}"
    >See all</a
  >`;
  return card(
    title,
    rows(all.slice(0, others + SHOWN)),
    html`${tally(all.length, tone, page)}${page.data.length > SHOWN ? seeAll : nothing}`,
  );
}

/** What needs doing, the most urgent first. Records of another environment are nobody's to do. */
export async function toDo(visit: Visit): Promise<unknown> {
  const read = <T>(resource: string, filter: object): Promise<Page<T>> =>
    get(pathOf(resource), { env: visit.session.env, ...filter });
  const holdEndsBefore = new Date(Date.now() + HOLD_WARNING).toISOString();
  const [attention, agreements, profiles, disputed, holds, toShip, events] = await Promise.all([
    read<Order>('checkouts', { needsAttention: true }),
    read<Agreement>('agreements', { needsAttention: true }),
    read<Profile>('profiles', { needsAttention: true }),
    read<Order>('checkouts', { disputed: true }),
    read<Order>('checkouts', { holdEndsBefore }),
    read<Order>('checkouts', { toShip: true }),
    get<Page<ShopEvent>>(pathOf('events'), { delivery: 'failed' }),
  ]);
  const failed = events.data.filter(({ data }) => isOwn(data, visit));
  const endOf = (order: Order): number => Date.parse(order.authorizationEndsAt ?? '');
  const cards = [
    list('Needs attention', 'warn', 'attention', attention, [
      ...agreements.data.map((each) => task(each, agreementRow(each), reasonsOf(each))),
      ...profiles.data.map((each) => task(each, profileRow(each), reasonsOf(each))),
      ...attention.data.map((each) => task(each, orderRow(each), reasonsOf(each))),
    ]),
    list(
      'Disputes',
      'bad',
      'disputed',
      disputed,
      disputed.data.map((each) => task(each, orderRow(each), caseOf(each))),
    ),
    list(
      'Holds about to end',
      'warn',
      'authorized',
      holds,
      holds.data.sort((a, b) => endOf(a) - endOf(b)).map(holdRow),
    ),
    list(
      'To ship',
      'info',
      'to-ship',
      toShip,
      toShip.data.map((each) => task(each, orderRow(each))),
    ),
    failed.length > 0
      ? card(
          'Failed deliveries',
          deliveries(failed.slice(0, SHOWN), visit),
          tally(failed.length, 'bad', events),
        )
      : nothing,
  ];
  if (cards.some((each) => each !== nothing)) return cards;
  const advice = 'Orders to ship, disputes and anything else that needs you will show here.';
  return html`<div class="card">${empty('Nothing needs doing', advice)}</div>`;
}
