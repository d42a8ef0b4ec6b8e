import { html, nothing } from 'lit';
import { badge, envBadge } from '../../parts/badges.js';
import { deliveries } from '../../parts/deliveries.js';
import { card, empty } from '../../parts/layout.js';
import { agreementRow, orderRow, profileRow, rows, type Row } from '../../parts/rows.js';
import { linkTo, type ScreenContext } from '../../parts/screen.js';
import { isThisEnvironment } from '../../parts/warnings.js';
import type {
  Agreement,
  AnyRecord,
  Order,
  Page,
  Profile,
  ShopEvent,
  ShopRecord,
} from '../../api/records.js';
import { get, pathOf } from '../../api/requests.js';
import { uncapturedOf } from '../../rules/offers.js';
import { capitalized, money, spaced } from '../../words/formats.js';
import { PRICED_BY_PAGE, alertTitle } from '../../words/orders.js';
import { ATTENTION, type Tone } from '../../words/statuses.js';
import { day } from '../../words/times.js';
import { endingSoon } from '../orders/list.js';

/** How many orders of a list are shown. The Orders screen has the rest. */
const SHOWN = 6;

/** In a list of things to do, the heading tells the state, and the row says why it is there. */
function task(record: ShopRecord, why?: string): Row {
  const row =
    'items' in record
      ? orderRow(record)
      : 'payments' in record
        ? profileRow(record)
        : agreementRow(record);
  const isPricedByPage = 'items' in record && record.pricedBy === 'page';
  return {
    ...row,
    why,
    badges: [isPricedByPage ? badge(...PRICED_BY_PAGE) : nothing, envBadge(record)],
  };
}

const reasonsOf = ({ attention }: AnyRecord): string =>
  [...new Set(attention.map(({ reason }) => ATTENTION[reason]))].join('. ');

const alertsOf = (record: Order | Profile): string =>
  (record.alerts ?? []).map((alert) => alertTitle(alert, record)).join('. ');

function caseOf({ disputes }: Order): string {
  const { type = 'dispute', reason } = disputes.find(({ status }) => status === 'open') ?? {};
  return capitalized(spaced(reason ? `${type}: ${reason}` : type));
}

function deadlineOf(order: Order): string {
  const { authorizationEndsAt = '', currency, status } = order;
  const steps = status === 'ordered' ? 'Authorize and capture' : 'Capture';
  return `${steps} ${money(uncapturedOf(order), currency)} before ${day(authorizationEndsAt)}`;
}

function countBadge(length: number, tone: Tone, ...pages: Page<unknown>[]): unknown {
  return badge(`${length}${pages.some(({ nextCursor }) => nextCursor) ? '+' : ''}`, tone);
}

interface List<R> {
  title: string;
  tone: Tone;
  /** The choice on the Orders screen that has them all. */
  show: string;
  orders: Page<Order>;
  /** Agreements and profiles, which are all shown. */
  others?: Page<R>[];
  why?: (record: Order | R) => string;
}

function list<R extends ShopRecord = Order>(options: List<R>): unknown {
  const { title, tone, show, orders, others = [], why } = options;
  const billing = others.flatMap(({ data }) => data);
  const length = billing.length + orders.data.length;
  if (length === 0) return nothing;
  const seeAll = html`<a href=${linkTo('orders', { show })} aria-label="See all: ${title}"
    >See all</a
  >`;
  return card(
    title,
    rows([...billing, ...orders.data.slice(0, SHOWN)].map((each) => task(each, why?.(each)))),
    html`${countBadge(length, tone, orders, ...others)}${orders.data.length > SHOWN ? seeAll : nothing}`,
  );
}

/** What needs doing, the most urgent first. Records of another environment are left out. */
export async function toDo(context: ScreenContext): Promise<unknown> {
  const read = <T = Order>(filter: object, resource = 'checkouts'): Promise<Page<T>> =>
    get(pathOf(resource), { env: context.session.env, ...filter });
  const [attention, agreements, profiles, alerted, billing, disputed, ending, toShip, events] =
    await Promise.all([
      read({ needsAttention: true }),
      read<Agreement>({ needsAttention: true }, 'agreements'),
      read<Profile>({ needsAttention: true }, 'profiles'),
      read({ hasAlerts: true }),
      read<Profile>({ hasAlerts: true }, 'profiles'),
      read({ disputed: true }),
      // A page has the newest first, and the oldest end first.
      read({ ...endingSoon(), limit: 200 }),
      read({ toShip: true }),
      get<Page<ShopEvent>>(pathOf('events'), { delivery: 'failed' }),
    ]);
  const failed = events.data.filter(({ data }) => isThisEnvironment(data, context));
  const endOf = (order: Order): number => Date.parse(order.authorizationEndsAt ?? '');
  ending.data.sort((a, b) => endOf(a) - endOf(b));
  const cards = [
    list<Agreement | Profile>({
      title: 'Needs attention',
      tone: 'warn',
      show: 'attention',
      orders: attention,
      others: [agreements, profiles],
      why: reasonsOf,
    }),
    list({
      title: 'Money at risk',
      tone: 'bad',
      show: 'alerts',
      orders: alerted,
      others: [billing],
      why: alertsOf,
    }),
    list({ title: 'Disputes', tone: 'bad', show: 'disputed', orders: disputed, why: caseOf }),
    list({
      title: 'Authorizations about to end',
      tone: 'warn',
      show: 'ending',
      orders: ending,
      why: deadlineOf,
    }),
    list({ title: 'To ship', tone: 'info', show: 'to-ship', orders: toShip }),
    failed.length > 0
      ? card(
          'Failed deliveries',
          deliveries(failed.slice(0, SHOWN), context),
          countBadge(failed.length, 'bad', events),
        )
      : nothing,
  ];
  if (cards.some((each) => each !== nothing)) return cards;
  const advice = 'Orders to ship, disputes and anything else that needs you will show here.';
  return html`<div class="card">${empty('Nothing needs doing', advice)}</div>`;
}
