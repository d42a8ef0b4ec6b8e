import type { Context } from '../../core/checkouts/context.js';
import { downloadsOf } from '../receipts/downloads.js';
import type { Checkout } from '../../core/checkouts/record/checkout.js';
import { orderNumberOf } from '../../core/checkouts/record/order-number.js';
import { languageFor } from '../../core/languages.js';
import type { PayflowEvent } from '../../core/merchant/events.js';
import type { Letter, Paragraph } from './letter.js';

// Nothing here repeats what a buyer or a page chose, not even the buyer's name. Otherwise anyone
// could have the shop send words of their own.

type Text = (key: string) => string;

function downloadParagraphs(context: Context, checkout: Checkout): Paragraph[] {
  const base = `${context.settings.publicUrl}/checkouts/${checkout.id}/files`;
  return downloadsOf(context, checkout).map(({ sku }) => [
    // The order's own name for the line may have come from the page, through `priceOrder`.
    context.shelf.catalog.get(sku)?.name,
    `${base}/${encodeURIComponent(sku)}`,
  ]);
}

/** A number that has been corrected since is not sent: the correction has an event of its own. */
function trackingParagraphs({ shipped }: Checkout, text: Text, tracking?: string): Paragraph[] {
  return tracking && tracking === shipped?.tracking ? [[text('tracking'), tracking]] : [];
}

/** The buyer's mail for an event, if it calls for one, with the address that PayPal gave. */
export async function letterToBuyer(
  context: Context,
  event: PayflowEvent,
): Promise<(Letter & { email: string }) | undefined> {
  if (event.type !== 'checkout.paid' && event.type !== 'checkout.shipped') return undefined;
  const { publicUrl, shopName = new URL(publicUrl).host, locale, pageTexts } = context.settings;
  // As it is now, because the mail may be late, and the payment refunded.
  const checkout = await context.checkouts.get(event.data.id);
  const { text } = languageFor(checkout.visit?.locale ?? locale, pageTexts);
  const [title, news] =
    event.type === 'checkout.paid'
      ? [text('downloadSubject'), downloadParagraphs(context, checkout)]
      : [text('shippedSubject'), trackingParagraphs(checkout, text, event.data.shipped?.tracking)];
  const email = checkout.buyer?.email;
  if (news.length === 0 || !email) return undefined;
  const orderNumber = orderNumberOf(checkout);
  return {
    email,
    subject: `${title} (${shopName}, ${orderNumber})`,
    paragraphs: [
      [title],
      ...news,
      [text('orderNumber'), orderNumber],
      [text('receiptAction'), `${publicUrl}/checkouts/${checkout.id}/receipt`],
      [shopName],
    ],
  };
}
