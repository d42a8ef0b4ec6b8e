import type { Response } from 'express';
import type { BuyerView } from '../payments/buyer-view.js';
import { sendPage, type Page } from './page.js';

type Wording = Pick<Page, 'tone' | 'title' | 'paragraphs'>;

const NOTHING_TAKEN = 'You have not been charged.';

function wordingOf({ status, amount, currency, error }: BuyerView): Wording {
  const total = new Intl.NumberFormat('en', { style: 'currency', currency }).format(Number(amount));
  const wasPaidBefore = error?.code === 'duplicate_invoice' || error?.code === 'already_paid';
  switch (status) {
    case 'paid':
      return {
        tone: 'success',
        title: 'Payment complete',
        paragraphs: [`You paid ${total}. Thank you.`],
      };
    case 'authorized':
    case 'ordered':
      return {
        tone: 'success',
        title: 'Payment approved',
        paragraphs: [`The shop will collect ${total} later.`],
      };
    case 'agreed':
      return { tone: 'success', title: 'Agreement set up', paragraphs: [NOTHING_TAKEN] };
    case 'pending':
      return {
        tone: 'waiting',
        title: 'Payment pending',
        paragraphs: [
          `Your payment of ${total} has not cleared yet. There is no need to pay again.`,
        ],
      };
    case 'open':
    case 'review':
      return {
        tone: 'waiting',
        title: 'Almost done',
        paragraphs: ['Go back to the shop to confirm your order.'],
      };
    case 'processing':
      return {
        tone: 'waiting',
        title: 'Confirming your payment',
        paragraphs: ['Please do not pay again. This page updates by itself.'],
      };
    case 'canceled':
    case 'voided':
      return { tone: 'neutral', title: 'Payment canceled', paragraphs: [NOTHING_TAKEN] };
    case 'refunded':
    case 'reversed':
      return {
        tone: 'neutral',
        title: 'Payment returned',
        paragraphs: ['This payment has been returned to you.'],
      };
    case 'expired':
    case 'failed':
      return {
        tone: 'failure',
        title: 'Payment not completed',
        paragraphs: [error?.message ?? '', ...(wasPaidBefore ? [] : [NOTHING_TAKEN])],
      };
  }
}

function agreementNote({ agreement }: BuyerView): string[] {
  if (!agreement) return [];
  return [
    agreement.accepted
      ? `You agreed to: ${agreement.description}`
      : 'No billing agreement was set up.',
  ];
}

/** Tells the buyer the result, even if the shop's page is frozen or gone. */
export function sendResultPage(
  response: Response,
  publicUrl: string,
  view: BuyerView,
  { shopUrl, closes }: { shopUrl?: string; closes: boolean },
): void {
  const wording = wordingOf(view);
  const isWaiting = view.status === 'processing';
  sendPage(response, publicUrl, {
    ...wording,
    paragraphs: [...wording.paragraphs, ...agreementNote(view)],
    link: shopUrl ? { href: shopUrl, label: 'Back to the shop' } : undefined,
    // Not the return address again: after a funding failure that would pay with no new approval.
    refreshUrl: isWaiting ? `${publicUrl}/checkouts/${view.id}/result` : undefined,
    closes: closes && !isWaiting,
  });
}
