import { setImmediate as nextTurn } from 'node:timers/promises';
import { stringify } from 'csv-stringify/sync';
import { z } from 'zod';
import { identityOfPayment } from '../../core/billing/profiles/payments.js';
import type { Profile } from '../../core/billing/profiles/profile.js';
import type { Context } from '../../core/checkouts/context.js';
import type { Checkout } from '../../core/checkouts/record/checkout.js';
import { orderNumberOf } from '../../core/checkouts/record/order-number.js';
import { operationOf } from '../../core/journal/operation.js';
import { formatAmount } from '../../core/money.js';
import { totalOf } from '../../core/orders/order.js';
import type { MovementRow } from '../../core/store/schema.js';
import { DAY, isoTime } from '../../core/time.js';
import { moment } from '../../core/merchant/paging.js';

const BATCH = 200;

const COLUMNS = [
  'date',
  'type',
  'order',
  'currency',
  'gross',
  'fee',
  'net',
  'shipping',
  'tax',
  'description',
  'reference',
  'name',
  'email',
  'country',
  'state',
  'paypal_id',
  'record_id',
  'env',
] as const;

/** Money is a number of minor units until it is written, which tells it from text with a minus sign. */
type Cells = Partial<Record<(typeof COLUMNS)[number], string | number>>;

/** A date names a whole day, in UTC. */
const endOf = (time: string): number => Date.parse(time) + (time.includes('T') ? 1 : DAY);

export const exportQuery = z
  .strictObject({
    from: moment.optional().describe('The first day, in UTC, or an ISO time'),
    to: moment.optional().describe('The last day, in UTC, or an ISO time. It is included'),
  })
  .refine(({ from, to }) => !from || !to || Date.parse(from) < endOf(to), {
    path: ['to'],
    error: 'must not come before the first day',
  });

function cellsOfCheckout(checkout: Checkout, { source, gross }: MovementRow): Cells {
  const { order, buyer, shippingAddress } = checkout;
  const { type, final, ppref } = operationOf(checkout, source);
  const reversal = gross > 0 ? 'hold_released' : final ? 'chargeback' : 'hold';
  // How much of a part is tax, only the merchant knows.
  const sign = Math.abs(gross) === totalOf(order) ? Math.sign(gross) : undefined;
  return {
    type: type === 'reversal' ? reversal : type,
    order: orderNumberOf(checkout),
    shipping: sign && sign * order.shipping,
    tax: sign && sign * order.tax,
    description:
      order.description ??
      order.items.map(({ quantity, name }) => `${quantity} × ${name}`).join(', '),
    reference: order.reference,
    name: [buyer?.firstName, buyer?.lastName].filter(Boolean).join(' ') || buyer?.business,
    email: buyer?.email,
    country: shippingAddress?.country ?? buyer?.country,
    state: shippingAddress?.state,
    paypal_id: ppref,
  };
}

function cellsOfProfile({ name, reference, payments }: Profile, { source }: MovementRow): Cells {
  const payment = payments.find((each) => identityOfPayment(each) === source);
  return { description: name, reference, paypal_id: payment?.ppref };
}

function cellsOf(context: Context, row: MovementRow & { data: string | null }): Cells {
  const { at, type, currency, gross, fee, record_id } = row;
  const stored = { id: record_id, data: row.data ?? '' };
  const date = isoTime(at).slice(0, 19).replace('T', ' ');
  const { env } = context.settings;
  const cells = { date, type, currency, gross, fee, net: gross + fee, record_id, env };
  try {
    return {
      ...cells,
      ...(type === 'subscription'
        ? cellsOfProfile(context.profiles.parse(stored), row)
        : cellsOfCheckout(context.checkouts.parse(stored), row)),
    };
  } catch (err) {
    // The money is in the movement itself, so the sums stay right.
    context.log.error({ recordId: record_id, err }, 'exported a movement without its details');
    return cells;
  }
}

/**
 * A spreadsheet runs a cell that starts like a formula. One that splits at semicolons, or at line
 * breaks, would find the start of a cell in the middle of ours.
 */
function asText(text = ''): string {
  return text.replace(/\p{Cc}+/gu, ' ').replace(/(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g, "$1'");
}

/** One row for each movement of money, oldest first. It holds one batch at a time. */
export async function* exportMovements(
  context: Context,
  { from, to }: z.output<typeof exportQuery>,
): AsyncGenerator<string> {
  const start = from ? Date.parse(from) : 0;
  const end = to ? endOf(to) : context.now() + DAY;
  // The byte-order mark tells Excel that the text is UTF-8.
  let header = `\ufeff${COLUMNS.join()}\r\n`;
  for (let after: string | undefined = ''; after !== undefined; header = '') {
    const rows = await context.movements.list(start, end, after, BATCH);
    const lines = rows.map((row) => {
      const cells = cellsOf(context, row);
      return COLUMNS.map((column) => {
        const cell = cells[column];
        return typeof cell === 'number' ? formatAmount(cell, row.currency) : asText(cell);
      });
    });
    yield header + stringify(lines, { record_delimiter: 'windows' });
    after = rows[BATCH - 1]?.id;
    await nextTurn();
  }
}
