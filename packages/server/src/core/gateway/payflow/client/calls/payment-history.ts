import type { AnswerFields } from '../call-format.js';
import { lookUpResult } from '../result-codes.js';

export interface ProfilePayment {
  /** From 1. */
  number: number;
  status: 'succeeded' | 'failed' | 'unknown';
  result: number;
  pnref?: string;
  amount?: string;
  /** As the gateway writes it, with no time zone: `21-May-04 04:47PM`. */
  time?: string;
}

export function paymentStatusOf(result: number): ProfilePayment['status'] {
  const { verdict } = lookUpResult(result);
  if (verdict === 'approved') return 'succeeded';
  return verdict === 'unknown' || verdict === 'review' ? 'unknown' : 'failed';
}

export function readPayments(fields: AnswerFields): ProfilePayment[] {
  const numbers = Object.keys(fields).flatMap((name) => /^P_RESULT(\d+)$/.exec(name)?.[1] ?? []);
  return numbers
    .map((n) => {
      const result = Number(fields[`P_RESULT${n}`]);
      return {
        number: Number(n),
        status: paymentStatusOf(result),
        result,
        pnref: fields[`P_PNREF${n}`],
        amount: fields[`P_AMT${n}`],
        time: fields[`P_TRANSTIME${n}`],
      };
    })
    .sort((a, b) => a.number - b.number);
}
