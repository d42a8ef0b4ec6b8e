import { activity, watchActivity } from '../page/activity.js';
import { type Field, fieldsOf } from '../page/form.js';
import { emit } from './events.js';
import { describePurchase, type Purchase, type PurchaseSource, readPurchase } from './purchase.js';

/** One press of the button: what the page offered then, and whether it still does. */
export class Press {
  /** What the listeners of `payflow-start` have asked to wait for. */
  readonly promises: unknown[] = [];
  /** False if one of them canceled the event. */
  readonly isAllowed: boolean;

  readonly #host: PurchaseSource;
  #fields: Field[];
  #activity?: number = activity;
  #read?: string;

  /** Fires `payflow-start`. `last` began the checkout under way, and has any fields disabled since. */
  constructor(host: PurchaseSource, last?: Press) {
    watchActivity();
    this.#host = host;
    this.#fields = fieldsOf(host, last && last.#fields);
    this.isAllowed = emit(host, 'start', undefined, {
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

  /** The request to the backend. Throws, naming the cure, if the element is misconfigured. */
  read(): Purchase {
    const host = this.#host;
    this.#fields = fieldsOf(host, this.#fields);
    this.#read = describePurchase(host, this.#fields);
    return readPurchase(host, this.#fields);
  }
}
