import type { Buyer } from '../paypal/approval.js';
import { shippingAddress } from '../paypal/checkouts.js';
import type { Transaction } from '../paypal/ledger.js';
import { isOfKind, type RestAccount, type RestOrder } from './account.js';
import type { Unit } from './order-request.js';
import { link, paymentView, writeTime, type Resource } from './payment-views.js';
import type { Link } from './problem.js';

export function approvalLink({ base, checkout }: RestOrder, rel: string): Link {
  return link(rel, `${base}/checkoutnow?token=${checkout.token}`);
}

export function orderView(account: RestAccount, order: RestOrder): Resource {
  const { checkout, request, payment } = order;
  const { state } = checkout;
  const unit = {
    ...request.purchase_units[0],
    payee: { email_address: account.behaviour.receiver.email },
    shipping: shippingOf(order),
    payments: payment && paymentsOf(account, payment),
  };
  return {
    id: checkout.token,
    intent: request.intent,
    ...progressOf(order),
    ...(request.payment_source && { payment_source: { paypal: {} } }),
    ...('buyer' in state && buyerFields(state.buyer)),
    purchase_units: [unit],
    create_time: writeTime(order.at),
  };
}

/** Where the order goes: as the merchant gave it, until a buyer has approved. */
export function shippingOf({ checkout: { terms, state }, request }: RestOrder): Unit['shipping'] {
  const given = request.purchase_units[0].shipping;
  if (!('buyer' in state)) return given;
  const to = shippingAddress(terms, state.buyer);
  if (!to) return undefined;
  const address = {
    address_line_1: to.street,
    address_line_2: to.street2,
    admin_area_2: to.city,
    admin_area_1: to.state,
    postal_code: to.zip,
    country_code: to.country,
  };
  return { ...given, name: { full_name: to.name }, address };
}

function progressOf(order: RestOrder): Pick<Resource, 'status' | 'links'> {
  const { base, checkout, request } = order;
  const url = `${base}/v2/checkout/orders/${checkout.token}`;
  const self = link('self', url);
  const action = request.intent.toLowerCase();
  const next = [link('update', url, 'PATCH'), link(action, `${url}/${action}`, 'POST')];
  if (checkout.state.name === 'paid') return { status: 'COMPLETED', links: [self] };
  if (checkout.state.name === 'approved') return { status: 'APPROVED', links: [self, ...next] };
  return request.payment_source
    ? { status: 'PAYER_ACTION_REQUIRED', links: [self, approvalLink(order, 'payer-action')] }
    : { status: 'CREATED', links: [self, approvalLink(order, 'approve'), ...next] };
}

function buyerFields(buyer: Buyer): object {
  const person = {
    name: { given_name: buyer.firstName, surname: buyer.lastName },
    email_address: buyer.email,
    address: { country_code: buyer.country },
  };
  const digits = buyer.phone?.replace(/\D/g, '').slice(-14);
  const phone = digits ? { phone_number: { national_number: digits } } : undefined;
  const paypal = {
    ...person,
    ...phone,
    account_id: buyer.payerId,
    account_status: buyer.verified ? 'VERIFIED' : 'UNVERIFIED',
    business_name: buyer.business,
  };
  return { payer: { ...person, payer_id: buyer.payerId, phone }, payment_source: { paypal } };
}

function withDescendants(transaction: Transaction): Transaction[] {
  return [transaction, ...transaction.children.flatMap(withDescendants)];
}

/** A reversal can be read as a refund. In the `reversed` shape, its order does not list it. */
function paymentsOf(account: RestAccount, payment: Transaction): object {
  const all = withDescendants(payment).filter(
    ({ entry, shape }) => entry.type !== 'reversal' || shape === 'pending',
  );
  const lists = (['authorization', 'capture', 'refund'] as const).flatMap((kind) => {
    const views = all
      .filter((one) => isOfKind(one, kind))
      .map((one) => {
        const { supplementary_data, payee, ...listed } = paymentView(account, one);
        return listed;
      });
    return views.length > 0 ? [[`${kind}s`, views] as const] : [];
  });
  return Object.fromEntries(lists);
}
