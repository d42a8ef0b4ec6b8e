import type { AgreementRecord } from '../../core/billing/agreements/agreement.js';
import type { ProfileRecord } from '../../core/billing/profiles/view.js';
import type { CheckoutRecord } from '../../core/checkouts/views/merchant.js';
import type { Outcome } from '../../core/merchant/action.js';
import type { Page } from '../../core/merchant/paging.js';
import { EXIT } from '../exit-codes.js';
import { plain } from '../terminal.js';

export type AnyRecord = CheckoutRecord | AgreementRecord | ProfileRecord;

/** A command's output. `text` and `note` are printed as they are, so escape them with `plain`. */
export interface Report {
  /** For `--json`. */
  data: unknown;
  text?: string;
  /** Makes `text`, where that has times in it. */
  describe?: (timeZone?: string) => string;
  /** For stderr. */
  note?: string;
  exitCode?: number;
}

type View<T> = (data: T, timeZone?: string) => string;

export function reportRecord<T>(data: T, view: View<T>): Report {
  return { data, describe: (timeZone) => view(data, timeZone) };
}

export function reportPage<T>(page: Page<T>, tabulate: View<T[]>): Report {
  if (page.data.length === 0) return { data: page, note: 'Nothing found.' };
  return {
    data: page,
    describe: (timeZone) => tabulate(page.data, timeZone),
    note: page.nextCursor ? `There are more: add --cursor ${page.nextCursor}` : undefined,
  };
}

export function reportOutcome(
  { operation, error, currency }: Outcome<AnyRecord>,
  adviceInDoubt: string,
): Pick<Report, 'note' | 'exitCode'> {
  if (!operation) return { note: 'It was so already, and nothing was sent.' };
  const { type, status, amount, gateway, pendingReason = 'no reason given' } = operation;
  const name = type === 'create' ? 'new profile' : type;
  const subject = Number(amount) > 0 ? `${name} of ${amount} ${currency}` : name;
  switch (status) {
    case 'succeeded':
      return { note: `Done: ${subject}.` };
    case 'failed': {
      const result = gateway?.result === undefined ? '' : ` (RESULT ${gateway.result})`;
      const note = `Refused: ${subject}. ${error?.message ?? ''}${result}`;
      return { note: plain(note), exitCode: EXIT.refused };
    }
    case 'pending': {
      const note = `Pending at PayPal (${pendingReason}): ${subject}. Do not repeat it, and do not count on it yet.`;
      return { note: plain(note), exitCode: EXIT.notKnown };
    }
    case 'processing':
    case 'unknown':
      return {
        note: `Not known yet: ${subject}. It may have gone through, and the running server keeps asking. ${adviceInDoubt}`,
        exitCode: EXIT.notKnown,
      };
  }
}
