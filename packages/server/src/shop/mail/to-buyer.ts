import {
  languageFor,
  orderNumberOf,
  type Checkout,
  type PayflowEvent,
  type Settings,
} from '../../core/index.js';
import { downloadsOf } from '../receipts/downloads.js';
import type { Sheets } from '../sheets/sheets.js';
import type { Letter, MailParts, Paragraph } from './letter.js';

// Nothing here repeats what a buyer or a page chose, not even the buyer's name. Otherwise anyone
// could have the shop send words of their own.

type Text = (key: string) => string;

function downloadParagraphs(
  settings: Settings,
  sheets: Sheets | undefined,
  checkout: Checkout,
): Paragraph[] {
  const base = `${settings.publicUrl}/checkouts/${checkout.id}/files`;
  return downloadsOf(settings, sheets, checkout).map(({ sku }) => [
    // The order's own name for the line may have come from the page, through `priceOrder`.
    sheets?.catalog.get(sku)?.name,
    `${base}/${encodeURIComponent(sku)}`,
  ]);
}

/** A number that has been corrected since is not sent: the correction has an event of its own. */
function trackingParagraphs({ shipped }: Checkout, text: Text, tracking?: string): Paragraph[] {
  return tracking && tracking === shipped?.tracking ? [[text('tracking'), tracking]] : [];
}

/** The buyer's mail for an event, if it calls for one, with the address that PayPal gave. */
export async function letterToBuyer(
  { settings, checkouts }: MailParts,
  sheets: Sheets | undefined,
  event: PayflowEvent,
): Promise<(Letter & { email: string }) | undefined> {
  if (event.type !== 'checkout.paid' && event.type !== 'checkout.shipped') return undefined;
  const { publicUrl, shopName = new URL(publicUrl).host, locale, pageTexts } = settings;
  // As it is now, because the mail may be late, and the payment refunded.
  const checkout = await checkouts.get(event.data.id);
  const { text } = languageFor(checkout.visit?.locale ?? locale, pageTexts);
  const [title, news] =
    event.type === 'checkout.paid'
      ? [text('downloadSubject'), downloadParagraphs(settings, sheets, checkout)]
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
