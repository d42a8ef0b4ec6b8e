import type { Operation } from '../api/records.js';

/** Sums are made in whole hundredths, which hold every currency's amounts exactly. */
export function hundredthsOf(amount: string): number {
  const [units = '0', decimals = ''] = amount.split('.');
  return Number(units + decimals.padEnd(2, '0'));
}

/** Writes hundredths with as many decimals as `sample`, an amount in the same currency. */
export function amountLike(sample: string, hundredths: number): string {
  const digits = String(hundredths).padStart(3, '0');
  return sample.includes('.') ? `${digits.slice(0, -2)}.${digits.slice(-2)}` : digits.slice(0, -2);
}

/** Adds up the operations that have happened or still may. */
export function sumNotFailed(operations: Operation[]): number {
  return operations
    .filter(({ status }) => status !== 'failed')
    .reduce((sum, { amount }) => sum + hundredthsOf(amount), 0);
}

/** Many phones offer only a comma. Three digits after it may mean thousands, and are refused. */
export function readAmount(typed: string): string | undefined {
  const text = typed.trim();
  return /^\d+([.,]\d{1,2})?$/.test(text) && /[1-9]/.test(text)
    ? text.replace(',', '.')
    : undefined;
}
