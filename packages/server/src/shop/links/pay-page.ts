import {
  billOf,
  billRows,
  escape,
  linesOf,
  totalOf,
  type CheckoutStatus,
  type Language,
  type Order,
  type Page,
} from '../../core/index.js';

/** Where the button posts, and what. */
interface Form {
  action: string;
  fields: Record<string, string | undefined>;
}

/** The order and its button, as a plain form: the browsers inside mail apps lose popups. */
export function payPage(
  { order, dependsOnAddress }: { order: Order; dependsOnAddress: boolean },
  { action, fields }: Form,
  language: Language,
): Page {
  const { text } = language;
  const rows = billRows(order.currency, language);
  const inputs = Object.entries(fields).flatMap(([name, value]) =>
    value ? `<input type="hidden" name="${name}" value="${escape(value)}">` : [],
  );
  const label = order.agreement?.schedule ? 'subscribe' : totalOf(order) > 0 ? 'pay' : 'checkout';
  return {
    title: text('payTitle'),
    markup: `<form method="post" action="${escape(action)}">
${inputs.join('')}
${rows.facts({ reference: order.reference })}
${rows.lines(linesOf(order))}
${rows.bill(billOf(order), dependsOnAddress ? 'subtotal' : 'total')}
${dependsOnAddress ? `<p class="aside">${escape(text('addedLater'))}</p>` : ''}
${order.agreement ? rows.agreeing(order.agreement.description) : ''}
<button>${escape(text(label))}</button>
</form>`,
  };
}

type Wording = [tone: Page['tone'], title: string, text: string];

const PAID: Wording = ['success', 'paidTitle', 'already_paid'];
const UNDONE: Wording = ['neutral', 'returnedTitle', 'undone'];

const WORDING_BY_STATUS: Partial<Record<CheckoutStatus, Wording>> = {
  processing: ['waiting', 'confirmingTitle', 'wait'],
  pending: ['waiting', 'pendingTitle', 'pending'],
  authorized: ['success', 'approvedTitle', 'collectedLater'],
  ordered: ['success', 'approvedTitle', 'collectedLater'],
  agreed: ['success', 'agreedTitle', 'notCharged'],
  voided: ['neutral', 'canceledTitle', 'undone'],
  refunded: UNDONE,
  reversed: UNDONE,
};

/**
 * For a signed order that a checkout has paid, or is paying. It has no link to the receipt: a pay
 * link gets passed around, and a checkout's id opens its downloads.
 */
export function alreadyPaidPage(
  { status, order }: { status: CheckoutStatus; order: Order },
  { text, money }: Language,
): Page {
  const [tone, title, key] = WORDING_BY_STATUS[status] ?? PAID;
  return {
    tone,
    title: text(title),
    paragraphs: [text(key, { amount: money(billOf(order).total, order.currency) })],
    smallPrint: order.reference,
    refreshUrl: status === 'processing' ? '' : undefined,
  };
}
