import {
  type CSSResultGroup,
  html,
  LitElement,
  type PropertyDeclarations,
  type PropertyValues,
  type TemplateResult,
  unsafeCSS,
} from 'lit';
import { Flow } from './flow.js';
import { languageOf } from './language.js';
import type { CartItem } from './order-request.js';
import { statusView } from './status-view.js';
import styles from './styles.css?inline';
import { type TextKey, texts } from './texts.js';

/** PayPal's mark as an SVG path. The build takes it from simple-icons. */
declare const PAYPAL_MARK_PATH: string;

/** The attributes with a fixed set of values. The first is the default. */
const choices = {
  mode: ['auto', 'popup', 'redirect'],
  label: ['checkout', 'pay', 'buy', 'donate', 'subscribe', 'paypal'],
  color: ['blue', 'gold', 'navy', 'white', 'black'],
  shape: ['rect', 'pill', 'sharp'],
} as const;

type Choice<Name extends keyof typeof choices> = (typeof choices)[Name][number];

/**
 * A PayPal button that takes a payment through a payflow-checkout backend.
 *
 * @fires payflow-start - Before anything opens. Cancel it to stop the checkout.
 * @fires payflow-success - The payment was taken or authorized.
 * @fires payflow-pending - PayPal is holding the payment. Do not ship yet.
 * @fires payflow-cancel - The buyer gave up, and was not charged.
 * @fires payflow-error - The checkout could not start, or it failed.
 *
 * @slot logo - Official PayPal artwork, in place of the built-in mark and name.
 *
 * @csspart button - The native button.
 * @csspart status - The line that says where things stand.
 * @csspart action - Each small button under the status.
 */
export class PayflowCheckout extends LitElement {
  static override styles: CSSResultGroup = unsafeCSS(styles);

  static override properties: PropertyDeclarations = {
    endpoint: {},
    sku: {},
    quantity: {},
    items: {},
    order: {},
    amount: {},
    currency: {},
    description: {},
    intent: {},
    mode: {},
    reference: {},
    email: {},
    successUrl: { attribute: 'success-url' },
    cancelUrl: { attribute: 'cancel-url' },
    label: {},
    color: {},
    shape: {},
    disabled: { type: Boolean, reflect: true },
  };

  /** The backend's base URL. Defaults to the folder that `widget.js` came from, else `/payflow`. */
  declare endpoint?: string;
  /** One catalogue item. */
  declare sku?: string;
  /** How many of `sku`. Defaults to 1. */
  declare quantity?: number | string;
  /** A cart of catalogue items, as an array or as JSON. */
  declare items?: CartItem[] | string;
  /** An order signed by the shop's server. */
  declare order?: string;
  /** An amount that the page chooses, such as `"12.50"`, where the backend allows it. */
  declare amount?: string;
  /** The currency of `amount`, such as `USD`. */
  declare currency?: string;
  /** What `amount` is for. */
  declare description?: string;
  /** Defaults to `sale`. The backend must allow any other. */
  declare intent?: 'sale' | 'authorization' | 'order';
  /** `auto` opens a popup, but redirects on phones and in in-app browsers. */
  declare mode?: Choice<'mode'>;
  /** The shop's own id for this purchase. */
  declare reference?: string;
  /** The buyer's e-mail address, to prefill at PayPal. */
  declare email?: string;
  /** Where to go after paying. By default the buyer stays on the page. */
  declare successUrl?: string;
  /** Where to go after canceling. By default the buyer stays on the page. */
  declare cancelUrl?: string;
  /** The words on the button. */
  declare label?: Choice<'label'>;
  /** The button's colour. */
  declare color?: Choice<'color'>;
  /** The button's corners. */
  declare shape?: Choice<'shape'>;
  /** Stops new checkouts. One that is under way goes on. */
  declare disabled?: boolean;

  readonly #flow = new Flow(this);

  /** Does what a click does. Call it within a click handler, or the popup will be blocked. */
  start(): void {
    if (!this.disabled) this.#flow.start();
  }

  /** Cancels the checkout under way. If the payment got there first, its outcome is reported. */
  cancel(): void {
    this.#flow.cancel();
  }

  #choice<Name extends keyof typeof choices>(name: Name): Choice<Name> {
    const allowed: readonly Choice<Name>[] = choices[name];
    return allowed.find((value) => value === this[name]) ?? choices[name][0];
  }

  readonly #act = (action: TextKey): void => {
    // The pressed action is about to go, and would take the keyboard's place in the page with it.
    this.renderRoot.querySelector('button')?.focus();
    if (action === 'cancelAction') this.cancel();
    else if (action === 'retryAction') this.start();
    else this.#flow.start();
  };

  protected override willUpdate(changed: PropertyValues): void {
    for (const name of Object.keys(choices) as (keyof typeof choices)[]) {
      if (changed.has(name) && this[name] && this[name] !== this.#choice(name)) {
        console.error(`<payflow-checkout> ${name} must be one of: ${choices[name].join(', ')}.`);
      }
    }
  }

  protected override render(): TemplateResult {
    const label = texts[this.#choice('label')];
    const [before, after] = label.split('PayPal');
    // A locked button is only marked as disabled, so that it keeps the focus.
    return html`
      <button
        part="button"
        class="pay ${this.#choice('color')} ${this.#choice('shape')}"
        aria-label=${label}
        aria-disabled=${this.#flow.locked}
        ?disabled=${this.disabled}
        @click=${() => this.start()}
      >
        <span>${before}</span>
        <slot name="logo">
          <svg viewBox="0 0 24 24" aria-hidden="true"><path d=${PAYPAL_MARK_PATH} /></svg>
          <b>PayPal</b>
        </slot>
        <span>${after}</span>
      </button>
      ${statusView(this.#flow, languageOf(this), this.#act)}
    `;
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'payflow-checkout': PayflowCheckout;
  }
}
