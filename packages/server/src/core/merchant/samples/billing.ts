import type { Agreement } from '../../billing/agreements/agreement.js';
import type { ProfilePayment } from '../../billing/profiles/payments.js';
import type { Profile } from '../../billing/profiles/profile.js';
import type { Operation, OperationType } from '../../journal/operation.js';
import { firstPaymentDay } from '../../orders/schedule.js';
import type { EventName } from '../events.js';
import {
  BUYER,
  PRICE,
  inDoubt,
  refused,
  sampleCode,
  sampleId,
  sampleRecord,
  sentCall,
  type Scene,
} from './parts.js';

function done(scene: Scene, type: OperationType): Operation {
  return {
    ...sentCall(scene, type),
    status: 'succeeded',
    settledBy: 'answer',
    correlationId: sampleCode(13),
  };
}

/** An agreement as it would be stored when this event fires. */
export function sampleAgreement(name: EventName<'agreement'>, scene: Scene): Agreement {
  const agreement: Agreement = {
    ...sampleRecord('agr', scene),
    status: 'active',
    baid: `B-${sampleCode(17)}`,
    type: 'MerchantInitiatedBilling',
    description: 'Sample agreement',
    currency: 'USD',
    reference: sampleCode(16),
    checkoutId: sampleId('chk', scene),
    buyer: BUYER,
  };
  switch (name) {
    case 'created':
      return agreement;
    case 'canceled':
      return { ...agreement, status: 'canceled', operations: [done(scene, 'cancel')] };
    case 'operation_failed':
      return { ...agreement, operations: [refused(scene, sentCall(scene, 'cancel'))] };
    case 'needs_attention':
      return { ...agreement, operations: [inDoubt(sentCall(scene, 'cancel'))] };
  }
}

/** A profile as it would be stored when this event fires. */
export function sampleProfile(name: EventName<'profile'>, scene: Scene): Profile {
  const { now } = scene;
  const terms = { amount: PRICE, period: 'monthly' } as const;
  const start = firstPaymentDay(terms, now, true);
  const unmade: Profile = {
    ...sampleRecord('pro', scene),
    status: 'creating',
    type: 'RecurringBilling',
    name: 'Sample subscription',
    currency: 'USD',
    schedule: { ...terms, start },
    reference: sampleCode(16),
    checkoutId: sampleId('chk', scene),
    agreementId: `B-${sampleCode(17)}`,
    payments: [],
  };
  const gatewayId = sampleCode(12);
  const after = (...changes: Operation[]): Profile => ({
    ...unmade,
    status: 'active',
    gatewayId,
    operations: [done(scene, 'create'), ...changes],
  });
  const billed = (status: ProfilePayment['status']): Profile => ({
    ...after(),
    checkedAt: now,
    payments: [
      {
        number: 1,
        status,
        result: status === 'failed' ? 12 : 0,
        pnref: sampleCode(12),
        amount: '10.00',
        time: '15-Jan-27 04:30AM',
      },
    ],
  });

  switch (name) {
    case 'created':
      return after();
    case 'failed':
      return {
        ...unmade,
        status: 'failed',
        operations: [refused(scene, sentCall(scene, 'create'))],
      };
    case 'canceled':
      return { ...after(done(scene, 'cancel')), status: 'canceled' };
    case 'reactivated':
      return after(done(scene, 'cancel'), done(scene, 'reactivate'));
    case 'payment_succeeded':
      return { ...billed('succeeded'), nextPayment: start };
    case 'payment_failed':
      return { ...billed('failed'), nextPayment: start };
    case 'suspended':
      return {
        ...billed('failed'),
        status: 'suspended',
        schedule: { ...terms, start, maxFailedPayments: 1 },
      };
    case 'expired':
      return { ...billed('succeeded'), status: 'expired', schedule: { ...terms, start, term: 1 } };
    case 'operation_failed':
      return after(refused(scene, sentCall(scene, 'cancel')));
    case 'needs_attention':
      return after(inDoubt(sentCall(scene, 'cancel')));
  }
}
