import { nothing } from 'lit';
import type { Action } from '../../actions/action.js';
import {
  authorize,
  capture,
  reauthorize,
  refund,
  ship,
  unship,
  voidRest,
} from '../../actions/orders.js';
import type { Unanswered } from '../../actions/unanswered.js';
import { button } from '../../parts/layout.js';
import type { ScreenContext } from '../../parts/screen.js';
import { isThisEnvironment } from '../../parts/warnings.js';
import type { Order } from '../../api/records.js';
import { hasOpenDispute, offersFor, type Offer } from '../../rules/offers.js';

const BUTTONS: Record<Offer, [label: string, action: (order: Order) => Action]> = {
  authorize: ['Authorize', authorize],
  capture: ['Capture', capture],
  reauthorize: ['Reauthorize', reauthorize],
  ship: ['Ship', ship],
  tracking: ['Change tracking', ship],
  unship: ['Undo shipping', unship],
  void: ['Void', voidRest],
  refund: ['Refund', refund],
};

function isNextStep(offer: Offer, order: Order): boolean {
  if (offer !== 'ship') return offer === 'authorize' || offer === 'capture';
  return order.status === 'paid' && !hasOpenDispute(order) && order.shippingAddress !== undefined;
}

export function controls(order: Order, context: ScreenContext, unanswered?: Unanswered): unknown {
  if (!isThisEnvironment(order, context)) return nothing;
  return offersFor(order, Date.now(), unanswered !== undefined).map((offer) => {
    const [label, action] = BUTTONS[offer];
    const kind = isNextStep(offer, order) ? 'primary' : '';
    return button(label, () => context.confirm(action(order)), kind);
  });
}
