import { z } from 'zod';
import { PayflowCheckoutError } from '../../errors.js';
import { isInDoubt, newOperation, type Operation } from '../../journal/operation.js';
import { newRecord } from '../../journal/record.js';
import { formatAmount, parseAmount } from '../../money.js';
import { readPositiveAmount } from '../../orders/amounts.js';
import { checkStart, firstPaymentDay, scheduleSchema } from '../../orders/schedule.js';
import type { Agreement } from '../agreements/agreement.js';
import { checkActive } from '../agreements/requests.js';
import { profileKind } from './kind.js';
import { isListed } from './payments.js';
import { cancelOperation, type Profile, type ProfileStatus } from './profile.js';

const name = z.string().trim().min(1).max(128).optional();

export const createRequest = scheduleSchema.extend({ agreementId: z.string(), name });
export const modifyRequest = scheduleSchema
  .partial()
  .extend({ name })
  .refine((changes) => Object.keys(changes).length > 0, 'Give at least one change');
export const reactivateRequest = scheduleSchema.pick({ start: true });
export const retryRequest = z.strictObject({ paymentNumber: z.int().min(1) });

/**
 * Returns the gateway's id of the profile. Throws if the profile's state does not allow the action.
 */
function gatewayIdOf(
  { status, gatewayId, operations }: Profile,
  action: string,
  allowed: ProfileStatus[],
): string {
  if (!gatewayId || !allowed.includes(status)) {
    throw new PayflowCheckoutError(
      'invalid_state',
      `A profile that is ${status} cannot be ${action}`,
    );
  }
  // Nothing may stand in the way of stopping the payments.
  const doubt = action === 'canceled' ? undefined : operations.find(isInDoubt);
  if (doubt)
    throw new PayflowCheckoutError(
      'invalid_state',
      `The operation ${doubt.id} must be settled first`,
    );
  return gatewayId;
}

export function planModify(
  now: number,
  profile: Profile,
  request: z.output<typeof modifyRequest>,
): Operation {
  // At the gateway a change revives a canceled profile, which nobody should do by accident.
  const profileId = gatewayIdOf(profile, 'modified', ['active']);
  const { currency, schedule } = profile;
  const { amount, ...terms } = request;
  checkStart({ period: schedule.period, ...terms }, now);
  const changes =
    amount === undefined
      ? terms
      : { ...terms, amount: readPositiveAmount('amount', amount, currency) };
  return newOperation(
    { type: 'update', amount: 0, changes },
    { kind: 'modifyProfile', profileId, currency, changes },
    now,
  );
}

export function planCancel(now: number, profile: Profile): Operation | undefined {
  const mayRevive = profile.operations.some(
    (operation) => operation.type !== 'cancel' && isInDoubt(operation),
  );
  if (profile.status === 'canceled' && !mayRevive) return undefined;
  return cancelOperation(
    gatewayIdOf(profile, 'canceled', ['active', 'suspended', 'canceled']),
    now,
  );
}

export function planReactivate(
  now: number,
  profile: Profile,
  request: z.output<typeof reactivateRequest>,
): Operation {
  const profileId = gatewayIdOf(profile, 'reactivated', ['canceled', 'suspended', 'expired']);
  const schedule = { ...profile.schedule, start: request.start };
  checkStart(schedule, now);
  const changes = { start: firstPaymentDay(schedule, now, false) };
  return newOperation(
    { type: 'reactivate', amount: 0, changes },
    { kind: 'reactivateProfile', profileId, ...changes },
    now,
  );
}

export function planRetry(
  now: number,
  profile: Profile,
  { paymentNumber }: z.output<typeof retryRequest>,
): Operation {
  const profileId = gatewayIdOf(profile, 'retried', ['active', 'suspended', 'expired']);
  const payment = profile.payments.find((each) => each.number === paymentNumber && isListed(each));
  const note = `Payment ${paymentNumber}`;
  // The history may not show yet that an earlier retry went through.
  const wasRetried = profile.operations.some(
    (other) => other.type === 'retry' && other.note === note && other.status !== 'failed',
  );
  if (payment?.status !== 'failed' || wasRetried) {
    throw new PayflowCheckoutError(
      'invalid_state',
      `The profile has no failed payment number ${paymentNumber}`,
    );
  }
  const amount = parseAmount(
    payment.amount ?? formatAmount(profile.schedule.amount, profile.currency),
    profile.currency,
  );
  return newOperation(
    { type: 'retry', amount, note },
    { kind: 'retryProfilePayment', profileId, paymentNumber },
    now,
  );
}

export function profileFor(
  agreement: Agreement,
  { agreementId, name = agreement.description, ...terms }: z.output<typeof createRequest>,
  now: number,
): Profile {
  const { type, currency, reference, baid } = agreement;
  checkActive(agreement);
  if (type !== 'RecurringBilling') {
    throw new PayflowCheckoutError(
      'invalid_state',
      `A profile needs a RecurringBilling agreement, and ${baid} is ${type}`,
    );
  }
  const schedule = { ...terms, amount: readPositiveAmount('amount', terms.amount, currency) };
  checkStart(schedule, now);
  return {
    ...newRecord(profileKind, agreement.origin, now),
    status: 'creating',
    type,
    name,
    currency,
    schedule: { ...schedule, start: firstPaymentDay(schedule, now, false) },
    reference,
    agreementId: baid,
    payments: [],
  };
}
