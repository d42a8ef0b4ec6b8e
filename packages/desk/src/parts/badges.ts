import { html, nothing, type TemplateResult } from 'lit';
import type { AnyRecord, ShopRecord } from '../api/records.js';
import { capitalized } from '../words/formats.js';
import { labelsOf } from '../words/orders.js';
import { STATUSES, type Tone } from '../words/statuses.js';

export const badge = (label: string, tone: Tone): TemplateResult =>
  html`<span class="badge ${tone}">${label}</span> `;

export const envBadge = ({ env }: AnyRecord): TemplateResult | typeof nothing =>
  env === 'live' ? nothing : html`<span class="badge env">${capitalized(env)}</span> `;

export function badgesOf(record: ShopRecord): TemplateResult {
  const labels = 'items' in record ? labelsOf(record) : [STATUSES[record.status]];
  return html`${labels.map((label) => badge(...label))}
  ${'alerts' in record && record.alerts ? badge('Alert', 'bad') : nothing}
  ${record.attention.length > 0 ? badge('Attention', 'warn') : nothing}${envBadge(record)}`;
}
