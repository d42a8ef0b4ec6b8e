import type { TemplateResult } from 'lit';
import type { AnyRecord, Outcome } from '../api/records.js';
import { TONES, sentenceOf } from '../words/operations.js';
import type { Tone } from '../words/statuses.js';

/** What the desk says at the top of the page once something was done. */
export interface Notice {
  tone: Tone;
  text: string;
  link?: { href: string; label: string };
}

/** The fields of a dialog that were filled in. */
export type Values = Partial<Record<string, string>>;

/** Something that the merchant confirms in a dialog. */
export interface Action {
  title: string;
  explanation: string;
  /** The confirming button's words. The amount follows them. */
  verb: string;
  record: AnyRecord;
  path: string;
  /** Set if money moves, so that it goes under a key. With no `hint`, it cannot be edited. */
  amount?: { value: string; hint?: string };
  fields?: TemplateResult;
  /** Defaults to the values as they are. */
  body?: (values: Values) => object;
  /** What to say if no call to PayPal was made. */
  done?: string;
  cannotBeUndone?: boolean;
}

export function noticeOf(
  { operation, currency, error }: Outcome<AnyRecord>,
  done = 'Done.',
): Notice {
  if (!operation) return { tone: 'good', text: done };
  const { status } = operation;
  const sequel = {
    succeeded: '',
    failed: error ? ` PayPal said: ${error.message}` : '',
    pending: ' The money has not moved yet.',
    processing: ' Do not make it again.',
    unknown: ' Do not make it again.',
  }[status];
  return { tone: TONES[status], text: `${sentenceOf(operation, currency)}.${sequel}` };
}
