import { html, nothing, type TemplateResult } from 'lit';
import type { AnyRecord } from '../api/records.js';
import { moment } from '../words/formats.js';
import { TONES, remarksOn, sentenceOf } from '../words/operations.js';
import type { Tone } from '../words/statuses.js';
import { card } from './layout.js';

export interface Happening {
  at: string;
  text: string;
  tone: Tone;
  remarks?: string[];
}

/** A record's beginning, its operations and whatever else has happened to it, newest first. */
export function history(
  { operations, currency, createdAt }: AnyRecord,
  beginning: string,
  others: Happening[] = [],
): TemplateResult {
  const happenings: Happening[] = [
    { at: createdAt, text: beginning, tone: 'plain' },
    ...operations.map((operation) => ({
      at: operation.createdAt,
      text: sentenceOf(operation, currency),
      tone: TONES[operation.status],
      remarks: remarksOn(operation, currency),
    })),
    ...others,
  ];
  happenings.sort((a, b) => Date.parse(a.at) - Date.parse(b.at)).reverse();
  return card(
    'History',
    html`<ol class="history">
      ${happenings.map(
        ({ at, text, tone, remarks = [] }) =>
          html`<li class=${tone}>
            <span class="what">${text}</span>
            <time datetime=${at}>${moment(at)}</time>
            ${remarks.length > 0 ? html`<small>${remarks.join(' · ')}</small>` : nothing}
          </li>`,
      )}
    </ol>`,
  );
}
