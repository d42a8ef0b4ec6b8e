import { expect, it } from 'vitest';
import { facts, json, table } from './terminal.js';

const HOSTILE = 'a\u001b[2J\u009b31m\r\n\u202eb\u007f';

it('shows control characters as escapes', () => {
  expect(facts({ Buyer: HOSTILE, Empty: '' })).toBe(
    String.raw`Buyer  a\u001b[2J\u009b31m\u000d\u000a\u202eb\u007f`,
  );
});

it('writes JSON that is safe to print and parses to the same value', () => {
  const text = json({ name: HOSTILE });
  expect(text).toMatch(/^[ -~\n]+$/);
  expect(JSON.parse(text)).toEqual({ name: HOSTILE });
});

it('lines up amounts and wide characters, and drops an empty column', () => {
  const rows = [
    { ITEM: '抹茶', SKU: undefined, AMOUNT: '6.00' },
    { ITEM: 'Teapot', SKU: undefined, AMOUNT: '120.00' },
  ];
  expect(table(rows).split('\n')).toEqual(['ITEM    AMOUNT', '抹茶      6.00', 'Teapot  120.00']);
});
