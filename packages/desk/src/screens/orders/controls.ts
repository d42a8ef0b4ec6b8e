import { nothing } from 'lit';
import type { Action } from '../../actions/action.js';
import { authorize, capture, refund, release, ship } from '../../actions/orders.js';
import type { Unanswered } from '../../actions/unanswered.js';
import { button } from '../../parts/layout.js';
import type { Visit } from '../../parts/screen.js';
import { isOwn } from '../../parts/warnings.js';
import { isInDoubt, type Order } from '../../api/records.js';
import { isZero } from '../../words/formats.js';

/** The buttons that fit the order's state. The server judges each request all the same. */
export function controls(order: Order, visit: Visit, unanswered?: Unanswered): unknown {
  if (!isOwn(order, visit)) return nothing;
  const { status, shipped, shippingAddress, capturableAmount, refundableAmount } = order;
  const isHeld = status === 'authorized' || status === 'ordered';
  const mayShip = !shipped && (isHeld || status === 'paid');
  const isDisputed = order.disputes.some((dispute) => dispute.status === 'open');
  // A second request beside one with no outcome could move the same money twice.
  const mayMove = !unanswered && !order.operations.some(isInDoubt);
  const offer = (
    isOffered: boolean,
    label: string,
    action: (order: Order) => Action,
    isNext = false,
  ): unknown =>
    isOffered
      ? button(label, () => visit.confirm(action(order)), isNext ? 'primary' : '')
      : nothing;
  return [
    offer(mayMove && status === 'ordered', 'Hold the money', authorize, true),
    offer(
      mayMove && status === 'authorized' && !isZero(capturableAmount),
      'Capture',
      capture,
      true,
    ),
    offer(mayShip, 'Ship', ship, !isHeld && !isDisputed && shippingAddress !== undefined),
    offer(shipped !== undefined, 'Change tracking', ship),
    offer(mayMove && isHeld, 'Void', release),
    offer(mayMove && !isZero(refundableAmount), 'Refund', refund),
  ];
}
