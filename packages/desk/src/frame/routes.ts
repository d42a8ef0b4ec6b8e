import { html } from 'lit';
import { empty, heading } from '../parts/layout.js';
import type { Screen, ScreenContext } from '../parts/screen.js';
import { agreement } from '../screens/billing/agreement.js';
import { agreements, profiles } from '../screens/billing/lists.js';
import { profile } from '../screens/billing/profile.js';
import { exportScreen } from '../screens/export.js';
import { orders } from '../screens/orders/list.js';
import { order } from '../screens/orders/order.js';
import { stock } from '../screens/stock.js';
import { today } from '../screens/today/today.js';

/** The tabs, each with the address of its first screen. */
export const TABS = {
  Today: '',
  Orders: 'orders',
  Billing: 'agreements',
  Stock: 'stock',
  Export: 'export',
};

const SCREENS = new Map<string, [tab: keyof typeof TABS, screen: Screen]>([
  ['', ['Today', today]],
  ['orders', ['Orders', orders]],
  ['orders/:id', ['Orders', order]],
  ['agreements', ['Billing', agreements]],
  ['agreements/:id', ['Billing', agreement]],
  ['profiles', ['Billing', profiles]],
  ['profiles/:id', ['Billing', profile]],
  ['stock', ['Stock', stock]],
  ['export', ['Export', exportScreen]],
]);

const missing: Screen = () =>
  Promise.resolve({
    title: 'Not found',
    content: html`<div class="title">${heading('Not found')}</div>
      <div class="card">
        ${empty('The desk has no such page', 'Choose one of the tabs above.')}
      </div>`,
  });

export interface Route extends Pick<ScreenContext, 'id' | 'query'> {
  path: string;
  tab?: keyof typeof TABS;
  screen: Screen;
}

export function routeOf(hash: string): Route {
  const [, path = '', search] = /^#?\/?([^?]*)(.*)$/.exec(hash) ?? [];
  const [name = '', id = ''] = path.split('/');
  const [tab, screen = missing] = SCREENS.get(id ? `${name}/:id` : name) ?? [];
  const query: ScreenContext['query'] = {};
  new URLSearchParams(search).forEach((value, key) => (query[key] = value));
  return { path, tab, screen, id, query };
}
