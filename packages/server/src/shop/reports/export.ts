import { setImmediate as nextTurn } from 'node:timers/promises';
import { stringify } from 'csv-stringify/sync';
import {
  DAY,
  formatAmount,
  identityOfPayment,
  operationOf,
  orderNumberOf,
  totalOf,
  type Calendar,
  type Checkout,
  type Core,
  type MovementRow,
  type ReportPeriod,
  type Profile,
} from '../../core/index.js';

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
  'time_zone',
  'priced_by',
] as const;

/** Money is a number of minor units until it is written, which tells it from text with a minus sign. */
type Cells = Partial<Record<(typeof COLUMNS)[number], string | number>>;

export type ExportParts = Pick<
  Core,
  'settings' | 'movements' | 'checkouts' | 'profiles' | 'log' | 'now'
>;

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
    priced_by: checkout.pricedBy,
  };
}

async function cellsOfProfile(
  { checkouts }: ExportParts,
  { name, reference, payments, checkoutId }: Profile,
  { source }: MovementRow,
): Promise<Cells> {
  const payment = payments.find((each) => identityOfPayment(each) === source);
  const first = checkoutId ? await checkouts.find(checkoutId) : undefined;
  return {
    description: name,
    reference,
    paypal_id: payment?.ppref,
    priced_by: first?.pricedBy ?? 'merchant',
  };
}

async function cellsOf(
  parts: ExportParts,
  calendar: Calendar,
  row: MovementRow & { data: string | null },
): Promise<Cells> {
  const { at, type, currency, gross, fee, record_id } = row;
  const stored = { id: record_id, data: row.data ?? '' };
  const { env } = parts.settings;
  const cells = {
    date: calendar.dateAndTime(at),
    time_zone: calendar.timeZone,
    type,
    currency,
    gross,
    fee,
    net: gross + fee,
    record_id,
    env,
  };
  try {
    return {
      ...cells,
      ...(type === 'subscription'
        ? await cellsOfProfile(parts, parts.profiles.parse(stored), row)
        : cellsOfCheckout(parts.checkouts.parse(stored), row)),
    };
  } catch (err) {
    // The money is in the movement itself, so the sums stay right.
    parts.log.error({ recordId: record_id, err }, 'exported a movement without its details');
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
  parts: ExportParts,
  { calendar, start = 0, end = parts.now() + DAY }: ReportPeriod,
): AsyncGenerator<string> {
  // The byte-order mark tells Excel that the text is UTF-8.
  let header = `\ufeff${COLUMNS.join()}\r\n`;
  for (let after: string | undefined = ''; after !== undefined; header = '') {
    const rows = await parts.movements.list(start, end, after, BATCH);
    const lines: string[][] = [];
    for (const row of rows) {
      const cells = await cellsOf(parts, calendar, row);
      lines.push(
        COLUMNS.map((column) => {
          const cell = cells[column];
          return typeof cell === 'number' ? formatAmount(cell, row.currency) : asText(cell);
        }),
      );
    }
    yield header + stringify(lines, { record_delimiter: 'windows' });
    after = rows[BATCH - 1]?.id;
    await nextTurn();
  }
}
