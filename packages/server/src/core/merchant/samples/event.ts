import { viewAgreement } from '../../billing/agreements/agreement.js';
import { viewProfile } from '../../billing/profiles/view.js';
import { viewCheckout } from '../../checkouts/views/merchant.js';
import { isoTime } from '../../time.js';
import type { EventName, PayflowEvent } from '../events.js';
import { sampleAgreement, sampleProfile } from './billing.js';
import { sampleCheckout } from './checkouts.js';
import { sampleId, type Scene } from './parts.js';

/** Samples go through the real views, so they gain any field that the views gain. */
function dataOf(type: PayflowEvent['type'], scene: Scene): PayflowEvent['data'] {
  const [kind, name] = type.split('.');
  // REST has no agreements, profiles or orders.
  const onPayflow = { ...scene, gateway: 'payflow' } as const;
  if (kind === 'agreement')
    return viewAgreement(sampleAgreement(name as EventName<'agreement'>, onPayflow));
  if (kind === 'profile')
    return viewProfile(sampleProfile(name as EventName<'profile'>, onPayflow));
  const needsPayflow = name === 'agreed' || name === 'ordered';
  return viewCheckout(
    sampleCheckout(name as EventName<'checkout'>, needsPayflow ? onPayflow : scene),
  );
}

/** An event about a record that exists nowhere. */
export function sampleEvent(type: PayflowEvent['type'], scene: Scene): PayflowEvent {
  const envelope = { id: sampleId('evt', scene), timestamp: isoTime(scene.now), sample: true };
  return { ...envelope, type, data: dataOf(type, scene) } as PayflowEvent;
}
