import { z } from 'zod';
import { PayflowCheckoutError } from '../../errors.js';
import { FAILURE_MESSAGES } from '../../gateway/failures.js';
import type { Gateways } from '../../gateway/gateways.js';
import { isInDoubt, newOperation, type Operation } from '../../journal/operation.js';
import type { Repository } from '../../journal/repository.js';
import { agreementCustom, agreementDescription } from '../../orders/agreement-terms.js';
import {
  cancellationDeadline,
  markCanceled,
  type Agreement,
  type MadeOnAgreement,
} from './agreement.js';

export const agreementChanges = z
  .strictObject({
    description: agreementDescription.optional(),
    custom: agreementCustom.optional(),
  })
  .refine(({ description, custom }) => description ?? custom, 'Give a description or custom');

export function checkActive({ status, baid, operations }: Agreement): void {
  if (status === 'canceled')
    throw new PayflowCheckoutError('agreement_canceled', `The agreement ${baid} is canceled`);
  if (operations.some((operation) => operation.type === 'cancel' && isInDoubt(operation))) {
    throw new PayflowCheckoutError('invalid_state', `The agreement ${baid} is being canceled`);
  }
}

export function planAgreementUpdate(
  now: number,
  agreement: Agreement,
  changes: z.output<typeof agreementChanges>,
): Operation {
  checkActive(agreement);
  return newOperation(
    { type: 'update', amount: 0, changes },
    { kind: 'updateAgreement', agreementId: agreement.baid, ...changes },
    now,
  );
}

export function planAgreementCancel(
  now: number,
  { status, baid }: Agreement,
): Operation | undefined {
  if (status === 'canceled') return undefined;
  return newOperation(
    { type: 'cancel', amount: 0 },
    { kind: 'cancelAgreement', agreementId: baid },
    now,
  );
}

/** Reads the agreement from PayPal, which notices a cancellation that no notification reported. */
export async function inquireAgreement(
  gateways: Gateways,
  agreements: Repository<Agreement>,
  id: string,
): Promise<Agreement> {
  const agreement = await agreements.lookUp(id);
  const reply = await gateways
    .require(agreement)
    .readAgreement?.(agreement.baid, agreements.logFields(agreement));
  if (reply?.outcome === 'refused')
    throw new PayflowCheckoutError('gateway_refused', reply.message);
  if (reply?.outcome !== 'done')
    throw new PayflowCheckoutError('gateway_unavailable', FAILURE_MESSAGES.gateway_unavailable);
  return agreements.update(agreement, (draft) => {
    if (reply.canceled) markCanceled(draft);
    draft.description = reply.description ?? draft.description;
    draft.custom = reply.custom ?? draft.custom;
  });
}

/**
 * Marks the agreement canceled if a call on `record` was refused for that reason. The sweep does
 * this, because the refusal may come during recovery and a crash must not lose it.
 */
export async function passOnCancellation<R extends MadeOnAgreement>(
  agreements: Repository<Agreement>,
  records: Repository<R>,
  record: R,
): Promise<void> {
  if (cancellationDeadline(record) === Infinity) return;
  const agreement = record.agreementId && (await agreements.findByAlias(record.agreementId));
  if (agreement) await agreements.update(agreement, markCanceled);
  await records.update(record, (draft) => (draft.hasToldAgreement = true));
}
