import { html, nothing, type TemplateResult } from 'lit';
import type { Agreement, Order, Page, Profile } from '../api/records.js';
import { capitalized, goodsOf, money, nameOf, numberOf } from '../words/formats.js';
import { amountsOf } from '../words/orders.js';
import { periodOf } from '../words/schedule.js';
import { day } from '../words/times.js';
import { badgesOf } from './badges.js';
import { linkTo, type ScreenContext } from './screen.js';

/** One record in a list. */
export interface Row {
  href: string;
  number: string;
  name: string;
  detail: string;
  badges: unknown;
  amount: string;
  /** An order's total, where the merchant has not kept just that. */
  of?: string;
  /** Why it is on a list of things to do. */
  why?: string;
  date: string;
}

type Query = ScreenContext['query'];

/** `query` is the list's. It goes along in the address, so that the way back keeps the filters. */
export const orderRow = (order: Order, query?: Query): Row => ({
  href: linkTo(`orders/${order.id}`, query),
  number: numberOf(order),
  name: nameOf(order.buyer) ?? 'Buyer not known',
  detail: goodsOf(order),
  badges: badgesOf(order),
  ...amountsOf(order),
  date: day(order.createdAt),
});

export const agreementRow = (agreement: Agreement, query?: Query): Row => ({
  href: linkTo(`agreements/${agreement.id}`, query),
  number: agreement.id,
  name: nameOf(agreement.buyer) ?? 'Agreement',
  detail: agreement.description,
  badges: badgesOf(agreement),
  amount: agreement.currency,
  date: day(agreement.createdAt),
});

export const profileRow = (profile: Profile, query?: Query): Row => ({
  href: linkTo(`profiles/${profile.id}`, query),
  number: profile.gatewayId ?? 'Profile',
  name: profile.name,
  detail: capitalized(periodOf(profile)),
  badges: badgesOf(profile),
  amount: money(profile.amount, profile.currency),
  date: day(profile.createdAt),
});

export function rows(list: Row[]): TemplateResult {
  return html`<ul class="rows">
    ${list.map(
      ({ href, number, name, detail, badges, amount, of, why, date }) =>
        html`<li>
          <a class="row" href=${href}>
            <span class="number">${number}</span>
            <span class="who"><bdi>${name}</bdi> <span class="detail">${detail}</span></span>
            <span class="badges">${badges}</span>
            <span class="amount">${amount} ${of ? html`<small>of ${of}</small>` : nothing}</span>
            <span class="date">${date}</span>
            ${why ? html`<span class="why">${why}</span>` : nothing}
          </a>
        </li>`,
    )}
  </ul>`;
}

export function pager(
  path: string,
  { cursor, ...query }: Query,
  { nextCursor }: Page<unknown>,
): TemplateResult | typeof nothing {
  if (!cursor && !nextCursor) return nothing;
  const older = linkTo(path, { ...query, cursor: nextCursor ?? undefined });
  return html`<nav class="pager buttons" aria-label="Pages">
    ${cursor ? html`<a class="button" href=${linkTo(path, query)}>Newest</a>` : nothing}
    ${nextCursor ? html`<a class="button" href=${older}>Older</a>` : nothing}
  </nav>`;
}
