import { DEFAULT_BUYER } from './approval.js';
import { ControlError } from './control-error.js';
import { newToken } from './ids.js';
const TOKEN_LIFE_MS = 3 * 60 * 60 * 1000;
/** The tokens that Set has issued, and what the buyer does with them. */
export class Checkouts {
    now;
    #byToken = new Map();
    constructor(now) {
        this.now = now;
    }
    open(terms) {
        const expiresAt = this.now() + TOKEN_LIFE_MS;
        const checkout = { token: newToken(), expiresAt, terms, state: { name: 'waiting' } };
        this.#byToken.set(checkout.token, checkout);
        return checkout;
    }
    find(token) {
        return this.#byToken.get(token);
    }
    hasExpired(checkout) {
        return this.now() >= checkout.expiresAt;
    }
    /** The checkout, provided that a buyer can still approve it. */
    approvable(token) {
        const checkout = this.#known(token);
        if (checkout.state.name === 'paid') {
            throw new ControlError('token_paid', 'This token has been paid, and a token pays only once.');
        }
        if (this.hasExpired(checkout)) {
            throw new ControlError('token_expired', 'A token lasts three hours. Start a new checkout.');
        }
        return checkout;
    }
    approve(token, { outcome = 'pay', buyer: details }) {
        const checkout = this.approvable(token);
        if (!allowsOutcome(checkout.terms, outcome)) {
            throw new ControlError('invalid_request', `What Set asked for rules out "${outcome}".`);
        }
        const buyer = { ...usualBuyer(checkout.terms), ...details };
        checkout.state = { name: 'approved', buyer, outcome };
        return withQuery(checkout.terms.returnUrl, `token=${token}&PayerID=${buyer.payerId}`);
    }
    /** Cancelling only sends the buyer back. The token stays payable, so the merchant must hold back. */
    cancel(token) {
        return withQuery(this.#known(token).terms.cancelUrl, `token=${token}`);
    }
    #known(token) {
        const checkout = this.find(token);
        if (checkout)
            return checkout;
        throw new ControlError('unknown_token', 'This simulator has not issued that token. It forgets its tokens when it restarts.');
    }
}
export function allowsOutcome({ request, order }, outcome) {
    if (outcome === 'decline-agreement')
        return 'BILLINGTYPE' in request;
    if (order.total === 0n)
        return outcome === 'pay' || outcome === 'decline';
    return outcome !== 'echeck' || request.PAYMENTTYPE !== 'instantonly';
}
/** Who approves unless a test says otherwise: the default buyer, under any prefilled address. */
export function usualBuyer({ request }) {
    return request.EMAIL ? { ...DEFAULT_BUYER, email: request.EMAIL } : DEFAULT_BUYER;
}
export function shippingAddress({ request, order }, buyer) {
    if (request.NOSHIPPING === '1')
        return undefined;
    const address = (request.ADDROVERRIDE === '1' ? order.shipTo : undefined) ?? buyer.address;
    return { ...address, name: address.name ?? `${buyer.firstName} ${buyer.lastName}` };
}
function withQuery(address, query) {
    const url = new URL(address);
    url.search = url.search ? `${url.search}&${query}` : query;
    return url.href;
}
