import type { Alert } from '../../journal/alerts.js';
import { identityOfPayment } from './payments.js';
import type { Profile } from './profile.js';

export function alertsOf({ id, status, operations, payments, schedule }: Profile): Alert[] {
  if (status === 'failed') return [{ reason: 'profile_failed', cause: id }];
  if (status !== 'active' && status !== 'suspended') return [];
  const alerts: Alert[] = [];
  const latest = payments.at(-1);
  if (latest?.status === 'failed')
    alerts.push({
      reason: 'renewal_failed',
      cause: identityOfPayment(latest),
      amount: schedule.amount,
    });
  if (status === 'suspended')
    alerts.push({ reason: 'profile_suspended', cause: String(payments.length) });
  const cancel = operations.findLast(({ type }) => type === 'cancel');
  if (cancel?.status === 'failed') alerts.push({ reason: 'cancel_failed', cause: cancel.id });
  return alerts;
}
