import { html, nothing, type TemplateResult } from 'lit';
import type { Agreement, AnyRecord, Order, Profile } from '../api/records.js';
import { capitalized, isZero } from '../words/formats.js';
import { STATUSES, type Tone } from '../words/statuses.js';

export const badge = (label: string, tone: Tone): TemplateResult =>
  html`<span class="badge ${tone}">${label}</span> `;

export const envBadge = ({ env }: AnyRecord): TemplateResult | typeof nothing =>
  env === 'live' ? nothing : html`<span class="badge env">${capitalized(env)}</span> `;

function orderBadges({ status, refundedAmount, shipped, disputes }: Order): unknown[] {
  return [
    status === 'paid' && !isZero(refundedAmount) ? badge('Part refunded', 'plain') : nothing,
    shipped ? badge('Shipped', 'plain') : nothing,
    disputes.some((dispute) => dispute.status === 'open') ? badge('Disputed', 'bad') : nothing,
  ];
}

export function badgesOf(record: Order | Agreement | Profile): TemplateResult {
  return html`${badge(...STATUSES[record.status])}${'items' in record ? orderBadges(record) : nothing}
  ${record.attention.length > 0 ? badge('Attention', 'warn') : nothing}${envBadge(record)}`;
}
