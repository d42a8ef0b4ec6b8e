import { z } from 'zod';
import type { StoredRecord } from './record.js';

const ADVICE = {
  unknown_outcome:
    'PayPal has not said whether this went through. Do not try it again. Look for it in the PayPal account by invoice number, amount and time, then resolve it.',
  still_pending:
    'This has been pending for longer than an eCheck takes. Look it up in the PayPal account, then resolve it.',
  other_account:
    'This call was made for an account whose login is not in the settings, so it waits. Start the server with that login, which its log names, or look the call up at PayPal and resolve it.',
  possible_duplicate:
    "This was sent again while the gateway's duplicate check was down. Check in the PayPal account that it happened only once, then resolve it.",
  conflicting_answer:
    'What PayPal or the gateway says of this contradicts the recorded outcome. Check the PayPal account, then resolve it.',
  missing_agreement:
    "The buyer paid, but the answer with the billing agreement's id was lost. Find the id in the PayPal account, then resolve the payment with it.",
  unpaid_profile:
    'This payment failed after its recurring profile was made. Cancel the profile unless the buyer pays another way, then resolve it.',
  approval_changed:
    'This was approved again at PayPal, with another account or address, just as it was being paid. The shop checked and priced the earlier approval. Compare the buyer and the address with the payment in the PayPal account before you ship, then resolve it.',
  unmatched_notification:
    'PayPal reported something about this record that fits none of its operations. Look it up in the PayPal account, then resolve it.',
} as const;

type Reason = keyof typeof ADVICE;

export const attentionSchema = z.object({
  reason: z.enum(Object.keys(ADVICE) as [Reason, ...Reason[]]),
  message: z.string(),
  operationId: z.string().optional(),
  reported: z.string().optional().describe("PayPal's own words for what fits no operation"),
  ppref: z.string().optional().describe("PayPal's id of a transaction that fits no operation"),
});

/** What a person must look into. */
export function attentionOf(record: StoredRecord): z.infer<typeof attentionSchema>[] {
  const reason = 'unmatched_notification';
  return [
    ...record.operations.flatMap(({ id, attention }) =>
      attention ? { reason: attention, message: ADVICE[attention], operationId: id } : [],
    ),
    ...(record.notices ?? [])
      .filter(({ state }) => state === 'unmatched')
      .map(
        ({ ppref, summary }) =>
          ({ reason, message: ADVICE[reason], ppref, reported: summary }) as const,
      ),
  ];
}

export function raisesAttention(before: StoredRecord | undefined, after: StoredRecord): boolean {
  const known = before ? attentionOf(before).map((item) => JSON.stringify(item)) : [];
  return attentionOf(after).some((item) => !known.includes(JSON.stringify(item)));
}
