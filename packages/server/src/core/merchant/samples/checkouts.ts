import type { Checkout } from '../../checkouts/record/checkout.js';
import { keyOfDispute } from '../../checkouts/record/disputes.js';
import type { CheckoutStatus } from '../../checkouts/record/transitions.js';
import type { Notice } from '../../journal/notice.js';
import type { Operation, OperationType } from '../../journal/operation.js';
import { orderOf, type Address } from '../../orders/order.js';
import type { EventName } from '../events.js';
import {
  BUYER,
  PRICE,
  inDoubt,
  refused,
  sampleCode,
  sampleRecord,
  sentCall,
  type Scene,
} from './parts.js';

const ADDRESS: Address = {
  name: 'Sample Buyer',
  street: 'Sample order, do not ship',
  city: 'San Jose',
  state: 'CA',
  postalCode: '95131',
  country: 'US',
};

function sent(scene: Scene, type: OperationType, parent?: Operation, amount = PRICE): Operation {
  return {
    ...sentCall(scene, type, amount),
    parentId: parent?.id,
    customerReference: sampleCode(12),
  };
}

function accepted({ gateway }: Scene, call: Operation): Operation {
  return {
    ...call,
    status: 'succeeded',
    settledBy: 'answer',
    pnref: gateway === 'payflow' ? sampleCode(12) : undefined,
    ppref: gateway === 'rest' && call.type === 'void' ? undefined : sampleCode(17),
    correlationId: gateway === 'payflow' ? sampleCode(13) : undefined,
  };
}

function disputeOf({ ppref }: Operation, now: number): Notice {
  return {
    status: 'disputed',
    ppref,
    amount: 0,
    dispute: { id: `PP-${sampleCode(12)}`, type: 'chargeback', reason: 'non_receipt' },
    receiverChecked: true,
    receivedAt: now,
    state: 'done',
  };
}

/** A checkout as it would be stored when this event fires. */
export function sampleCheckout(name: EventName<'checkout'>, scene: Scene): Checkout {
  const item = { sku: 'payflow-sample', name: 'Sample item', unitPrice: PRICE, quantity: 1 };
  const unapproved: Checkout = {
    ...sampleRecord('chk', scene),
    status: 'open',
    intent: 'sale',
    order: { ...orderOf('USD', [item]), reference: sampleCode(16) },
    pricedBy: 'signed_order',
    invoiceNumber: sampleCode(9),
    notices: [],
  };
  const after = (status: CheckoutStatus, ...operations: Operation[]): Checkout => {
    const type = operations[0]?.type;
    const intent = type === 'authorization' || type === 'order' ? type : 'sale';
    return { ...unapproved, status, intent, operations, buyer: BUYER, shippingAddress: ADDRESS };
  };
  const done = (type: OperationType, parent?: Operation, amount?: number): Operation =>
    accepted(scene, sent(scene, type, parent, amount));
  const sale = { ...done('sale'), fee: '0.59' };
  const onRest = scene.gateway === 'rest';
  const refund = (amount: number, fee: string): Operation => ({
    ...done('refund', sale, amount),
    fee: onRest ? fee : undefined,
  });
  const authorization = done('authorization');
  const dispute = disputeOf(sale, scene.now);
  const reversal: Operation = {
    ...sentCall(scene, 'reversal', PRICE),
    status: 'succeeded',
    parentId: sale.id,
    requestId: undefined,
    settledBy: 'ipn',
    fee: `-${sale.fee}`,
    ppref: sampleCode(17),
  };

  switch (name) {
    case 'paid':
      return after('paid', sale);
    case 'authorized':
    case 'authorization_expiring':
      return after('authorized', authorization);
    case 'ordered':
      return after('ordered', done('order'));
    case 'agreed':
      return {
        ...after('agreed', accepted(scene, sentCall(scene, 'agreement'))),
        intent: 'authorization',
        order: {
          ...unapproved.order,
          items: [],
          agreement: { type: 'MerchantInitiatedBilling', description: 'Sample agreement' },
        },
        agreementId: `B-${sampleCode(17)}`,
      };
    case 'pending':
      return after('pending', {
        ...done('sale'),
        status: 'pending',
        pendingReason: 'echeck',
        dueAt: scene.now,
      });
    case 'canceled':
      return { ...unapproved, status: 'canceled' };
    case 'expired':
      return { ...unapproved, status: 'expired', failure: { code: 'expired' } };
    case 'failed':
      return {
        ...after('failed', refused(scene, sent(scene, 'sale'))),
        failure: { code: 'declined' },
      };
    case 'captured':
      return after('paid', authorization, {
        ...done('capture', authorization),
        final: true,
        fee: sale.fee,
      });
    case 'voided':
      return after('voided', authorization, done('void', authorization));
    case 'refunded':
      return after('refunded', sale, refund(PRICE, '-0.29'));
    case 'partially_refunded':
      return after('paid', sale, refund(PRICE / 4, '-0.07'));
    case 'shipped':
      return { ...after('paid', sale), shipped: { at: scene.now, tracking: sampleCode(18) } };
    case 'disputed':
      return { ...after('paid', sale), notices: [dispute] };
    case 'reversed':
      return { ...after('reversed', sale, reversal), notices: [dispute] };
    case 'reversal_canceled':
    case 'dispute_closed':
      return {
        ...after('paid', sale, { ...reversal, status: 'failed', failedAt: scene.now }),
        casesClosedAt: {
          [keyOfDispute({ id: dispute.dispute?.id ?? '', ppref: sale.ppref })]: scene.now,
        },
        notices: [dispute, { ...dispute, status: 'canceled_reversal' }],
      };
    case 'operation_failed':
      return after('paid', sale, refused(scene, sent(scene, 'refund', sale)));
    case 'needs_attention':
      return after('processing', inDoubt(sent(scene, 'sale')));
  }
}
