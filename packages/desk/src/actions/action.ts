import type { TemplateResult } from 'lit';
import { resourceOf, type AnyRecord, type Outcome, type ShopRecord } from '../api/records.js';
import { pathOf } from '../api/requests.js';
import { describeOperation, refusalOf, toneOf } from '../words/operations.js';
import type { Tone } from '../words/statuses.js';

/** What the desk says at the top of the page once something was done. */
export interface Notice {
  tone: Tone;
  text: string;
  link?: { href: string; label: string };
}

/** The fields of a dialog that were filled in. */
export type Values = Partial<Record<string, string>>;

/** One of the requests that an amount is sent in. */
export interface Part {
  amount: string;
  /** Where the money comes from, for the merchant. */
  source: string;
  fields: object;
}

/** Something that the merchant confirms in a dialog. */
export interface Action {
  title: string;
  explanation: string;
  /** The confirming button's words. The amount follows them. */
  verb: string;
  /** As the merchant saw it. The server refuses the action if it has changed since. */
  record: ShopRecord;
  path: string;
  /** Set if money moves, so that it goes under a key. With no `hint`, it cannot be edited. */
  amount?: { value: string; hint?: string };
  /** Divides the amount among requests. Throws if it is not an amount that can be sent. */
  split?: (amount: string) => Part[];
  /** Finds changes that the record's version does not cover. Any of them stops the action. */
  otherChanges?: () => Promise<string[]>;
  fields?: TemplateResult;
  /** Defaults to the values as they are. */
  body?: (values: Values) => object;
  /** What to say if no call to PayPal was made. */
  done?: string;
  cannotBeUndone?: boolean;
}

export const on = (record: ShopRecord, name: string): Pick<Action, 'record' | 'path'> => ({
  record,
  path: pathOf(resourceOf(record), record.id, name),
});

export function noticeOf({ operation, currency }: Outcome<AnyRecord>, done = 'Done.'): Notice {
  if (!operation) return { tone: 'good', text: done };
  const sequel = {
    succeeded: undefined,
    failed: refusalOf(operation),
    pending: 'It may yet fail.',
    processing: 'Do not make it again.',
    unknown: 'Do not make it again.',
  }[operation.status];
  const text = [`${describeOperation(operation, currency)}.`, sequel].filter(Boolean).join(' ');
  return { tone: toneOf(operation), text };
}

/** Adds that the later parts of an amount were not sent. */
export function withRest(notice: Notice, rest: string | undefined): Notice {
  if (!rest) return notice;
  const text = `${notice.text.replace(/[^.]$/, '$&.')} ${rest}`;
  return { tone: notice.tone === 'good' ? 'warn' : notice.tone, text };
}

export function stopped(label: string, changes: string[]): Notice {
  // Without the lead-in, "Refunded $10.00" reads as the result of this very request.
  const news = changes.length > 0 ? ` Since you opened it: ${changes.join('. ')}.` : '';
  return {
    tone: 'warn',
    text: `“${label}” was not done, because this page was out of date.${news} Look again before you repeat it.`,
  };
}
