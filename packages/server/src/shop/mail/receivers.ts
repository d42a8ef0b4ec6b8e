import {
  DeliveryRefusal,
  isMailbox,
  type MailSettings,
  type PayflowEvent,
  type Receiver,
} from '../../core/index.js';
import type { Sheets } from '../sheets/sheets.js';
import type { Letter, MailParts } from './letter.js';
import { SmtpFailure } from './smtp-failure.js';
import { Smtp } from './smtp.js';
import { letterToBuyer } from './to-buyer.js';
import { letterToMerchant } from './to-merchant.js';

/** `email` is the buyer's. Without it, the letter is for the merchant. */
type Addressed = Letter & { email?: string };

/** Leaves out the buyer's address, so that the letter goes to the merchant. */
function asTest({ subject, paragraphs, email }: Addressed, env: string): Addressed {
  const notice = [
    `This is a test from the ${env}. No real money has moved.`,
    email && `When the shop is live, this mail goes to the buyer: ${email}`,
  ];
  return { subject: `[Test] ${subject}`, paragraphs: [notice, ...paragraphs] };
}

function refusalOf({ message, fault }: SmtpFailure, isToBuyer: boolean): DeliveryRefusal {
  return new DeliveryRefusal(message, {
    isGone: fault === 'address' && isToBuyer,
    // The merchant's own address is a setting, and their mail must still be there once it is mended.
    isOutage: fault !== 'mail',
  });
}

/** One receiver for each reader, so that the outbox retries one's mail without the other's. */
export function mailReceivers(
  parts: MailParts,
  settings: MailSettings,
  sheets?: Sheets,
): Receiver[] {
  const smtp = new Smtp(settings);
  const receiver = (
    name: Receiver['name'],
    write: (event: PayflowEvent) => Promise<Addressed | undefined>,
  ): Receiver => ({
    name,
    async deliver({ id, body }, stopping) {
      const written = await write(JSON.parse(body) as PayflowEvent);
      if (!written) return 'unwanted';
      const { env } = parts.settings;
      const { email, ...letter } = env === 'live' ? written : asTest(written, env);
      if (email && !isMailbox(email))
        throw new DeliveryRefusal("The buyer's address is not one e-mail address", {
          isGone: true,
        });
      const to = email ? { name: '', address: email } : settings.to;
      try {
        await smtp.send({ ...letter, id: `${id}.${name}`, to }, stopping);
        return undefined;
      } catch (error) {
        throw error instanceof SmtpFailure ? refusalOf(error, email !== undefined) : error;
      }
    },
  });
  return [
    receiver('merchant_mail', (event) => letterToMerchant(parts, event)),
    receiver('buyer_mail', (event) => letterToBuyer(parts, sheets, event)),
  ];
}
