import { html, nothing, type TemplateResult } from 'lit';
import type { Agreement, Order, Page, Profile } from '../api/records.js';
import { day, goodsOf, money, nameOf, numberOf } from '../words/formats.js';
import { periodOf } from '../words/schedule.js';
import { badgesOf } from './badges.js';
import { linkTo, type Visit } from './screen.js';

/** One record in a list. */
export interface Row {
  href: string;
  number: string;
  name: string;
  detail: string;
  badges: unknown;
  amount: string;
  date: string;
}

export const orderRow = (order: Order): Row => ({
  href: linkTo(`orders/${order.id}`),
  number: numberOf(order),
  name: nameOf(order.buyer) ?? 'No buyer yet',
  detail: goodsOf(order),
  badges: badgesOf(order),
  amount: money(order.amount, order.currency),
  date: day(order.createdAt),
});

export const agreementRow = (agreement: Agreement): Row => ({
  href: linkTo(`agreements/${agreement.id}`),
  number: agreement.id,
  name: nameOf(agreement.buyer) ?? 'Agreement',
  detail: agreement.description,
  badges: badgesOf(agreement),
  amount: agreement.currency,
  date: day(agreement.createdAt),
});

export const profileRow = (profile: Profile): Row => ({
  href: linkTo(`profiles/${profile.id}`),
  number: profile.gatewayId ?? 'Profile',
  name: profile.name,
  detail: `Pays ${periodOf(profile)}`,
  badges: badgesOf(profile),
  amount: money(profile.amount, profile.currency),
  date: day(profile.createdAt),
});

export function rows(list: Row[]): TemplateResult {
  return html`<ul class="rows">
    ${list.map(
      ({ href, number, name, detail, badges, amount, date }) =>
        html`<li>
          <a class="row" href=${href}>
            <span class="number">${number}</span>
            <span class="who"><bdi>${name}</bdi> <span class="detail">${detail}</span></span>
            <span class="badges">${badges}</span>
            <span class="amount">${amount}</span>
            <span class="date">${date}</span>
          </a>
        </li>`,
    )}
  </ul>`;
}

export function pager(
  path: string,
  { cursor, ...query }: Visit['query'],
  { nextCursor }: Page<unknown>,
): TemplateResult | typeof nothing {
  if (!cursor && !nextCursor) return nothing;
  const older = linkTo(path, { ...query, cursor: nextCursor ?? undefined });
  return html`<nav class="pager buttons" aria-label="Pages">
    ${cursor ? html`<a class="button" href=${linkTo(path, query)}>Newest</a>` : nothing}
    ${nextCursor ? html`<a class="button" href=${older}>Older</a>` : nothing}
  </nav>`;
}
