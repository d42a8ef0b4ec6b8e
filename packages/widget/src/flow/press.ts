import { activity, watchActivity } from '../page/activity.js';
import type { Field } from '../page/form.js';
import { parts } from '../parts.js';
import { emit } from './events.js';
import type { Purchase, PurchaseSource } from './purchase-source.js';
import { describePurchase, fieldsOf, readPurchase } from './purchase.js';

/** One press of the button: what the page offered then, and whether it still does. */
export class Press {
  /** What the listeners of `payflow-start` have asked to wait for. */
  readonly promises: unknown[] = [];

  readonly #host: PurchaseSource;
  #fields: Field[];
  #activity?: number = activity;
  #read?: string;

  /** `last` began the checkout under way, and has any fields disabled since. */
  constructor(host: PurchaseSource, last?: Press) {
    watchActivity();
    this.#host = host;
    this.#fields = fieldsOf(host, last && last.#fields);
  }

  /** Fires `payflow-start`. Returns false if a listener canceled it. */
  announce(): boolean {
    return emit(this.#host, 'start', undefined, {
      waitUntil: (promise) => void this.promises.push(promise),
    });
  }

  /** True if the order comes from `waitUntil` or `order-url`, so the page cannot tell if it changed. */
  get asksShop(): boolean {
    return this.promises.length > 0 || !!this.#host.orderUrl;
  }

  /** True if the element or its form offers something other than what was read. */
  get isOutdated(): boolean {
    return !!this.#read && this.#read !== describePurchase(this.#host, this.#fields);
  }

  /** True if the buyer has used the page since, which may change a cart that only a script knows. */
  get isInDoubt(): boolean {
    return this.#activity !== activity;
  }

  /** Warns once if a script changed the purchase after it was read, as a late listener does. */
  warnIfOvertaken(): void {
    if (this.isInDoubt || !this.isOutdated) return;
    this.#activity = undefined;
    console.warn('<payflow-checkout> Changed too late. Use waitUntil().');
  }

  /** Notes what the page offers now. */
  mark(): this {
    this.#fields = fieldsOf(this.#host, this.#fields);
    this.#read = describePurchase(this.#host, this.#fields);
    return this;
  }

  /** The request to the backend. Throws, naming the cure, if the element is misconfigured. */
  read(): Purchase {
    // Only the form's code knows which fields may be sent.
    if (this.#host.fromForm && !parts.form) throw new Error('from-form needs a form.');
    return readPurchase(this.#host, this.mark().#fields);
  }
}
