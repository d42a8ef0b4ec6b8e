import {
  type CSSResultGroup,
  type PropertyDeclarations,
  type PropertyValues,
  ReactiveElement,
  unsafeCSS,
} from 'lit';
import { updateAll } from './flow/buttons.js';
import { Flow } from './flow/flow.js';
import type { CartItem } from './flow/purchase-source.js';
import { formOf } from './page/form.js';
import { readTexts } from './page/language.js';
import { redirect } from './page/paypal-window.js';
import { parts } from './parts.js';
import { PanelLoader } from './review/loader.js';
import { View } from './view/button.js';
import { type Action, actionsOf, headingOf, messageOf } from './view/status-line.js';
import styles from './view/styles.css?inline';

/** The attributes with a fixed set of values. The first is the default. */
const choices = {
  mode: ['auto', 'popup', 'redirect'],
  label: ['checkout', 'pay', 'buy', 'donate', 'subscribe', 'paypal'],
  color: ['blue', 'gold', 'navy', 'white', 'black'],
  shape: ['rect', 'pill', 'sharp'],
  funding: ['paypal', 'card'],
} as const;

type Choice<Name extends keyof typeof choices> = (typeof choices)[Name][number];

let pageWatcher: MutationObserver | undefined;

/**
 * A PayPal button that takes a payment through a payflow-checkout backend.
 *
 * @tagname payflow-checkout
 *
 * @fires payflow-start - Before anything opens. Change attributes here, wait for an order with `waitUntil(promise)`, or stop the checkout with `preventDefault()`.
 * @fires payflow-success - The payment was taken or authorized.
 * @fires payflow-pending - PayPal is holding the payment. Do not ship yet.
 * @fires payflow-cancel - The buyer gave up, and was not charged.
 * @fires payflow-error - The checkout could not start, or it failed.
 *
 * @slot logo - Official PayPal artwork, in place of the built-in mark and name.
 *
 * @csspart button - The native button.
 * @csspart status - The status line, a live region.
 * @csspart action - Each small button, such as Cancel, and the link to the receipt.
 * @csspart review - The review panel.
 * @csspart confirm - The review panel's Pay button.
 *
 * @cssprop [--payflow-width=100%] - The width, at least 150 px and within the parent. Unless it is set, 750 px at most.
 * @cssprop [--payflow-height=48px] - The button's height, 25 px at least.
 * @cssprop --payflow-radius - The corners, in place of those of `shape`.
 * @cssprop --payflow-status-color - The colour of the status line and its actions. By default the page's text colour.
 * @cssprop [--payflow-status-font=14px/20px system-ui] - The status line's `font`.
 */
export class PayflowCheckout extends ReactiveElement {
  /** @internal */
  static formAssociated = true;

  static override styles: CSSResultGroup = unsafeCSS(styles);

  /** @internal */
  static override shadowRootOptions: ShadowRootInit = { mode: 'open', delegatesFocus: true };

  static override properties: PropertyDeclarations = {
    endpoint: {},
    sku: {},
    quantity: {},
    items: {},
    order: {},
    orderUrl: { attribute: 'order-url' },
    fromForm: { attribute: 'from-form', type: Boolean },
    amount: {},
    currency: {},
    description: {},
    period: {},
    noShipping: { attribute: 'no-shipping', type: Boolean },
    note: {},
    intent: {},
    funding: {},
    mode: {},
    userAction: { attribute: 'user-action' },
    reference: {},
    email: {},
    successUrl: { attribute: 'success-url' },
    cancelUrl: { attribute: 'cancel-url' },
    label: {},
    color: {},
    shape: {},
    texts: {},
    disabled: { type: Boolean, reflect: true },
  };

  /** The backend's base URL. Defaults to the folder that `widget.js` came from, else `/payflow`. */
  declare endpoint?: string;
  /** One catalogue item. */
  declare sku?: string;
  /**
   * How many of `sku`.
   * @default 1
   */
  declare quantity?: number | string;
  /** A cart of catalogue items, as an array or as JSON, such as `[{"sku":"mug","quantity":2,"options":{"Colour":"Green"}}]`. */
  declare items?: CartItem[] | string;
  /** An order signed by the shop's server. */
  declare order?: string;
  /** An address of the shop that answers a POST, made at the click, with a signed order. */
  declare orderUrl?: string;
  /** Buys what the form says: its `sku`, `quantity`, `option[NAME]`, `amount` and the like override the attributes. */
  declare fromForm?: boolean;
  /** An amount that the page chooses, such as `"12.50"`, if `PAYFLOW_OPEN_AMOUNTS` allows it. */
  declare amount?: string;
  /** The currency of `amount`, such as `USD`. */
  declare currency?: string;
  /** What `amount` is for. */
  declare description?: string;
  /** Repeats `amount`, such as `monthly`, if `PAYFLOW_OPEN_PERIODS` allows it. */
  declare period?: string;
  /** Asks for no address. It counts only with `amount`. */
  declare noShipping?: boolean;
  /** The buyer's words to the shop, up to 500 characters. */
  declare note?: string;
  /**
   * Whether to take the money now or later. The backend must allow any but `sale`.
   * @default "sale"
   */
  declare intent?: 'sale' | 'authorization' | 'order';
  /**
   * `card` makes a "Debit or credit card" button, for buyers with no PayPal account.
   * @default "paypal"
   */
  declare funding?: Choice<'funding'>;
  /**
   * `auto` opens a popup, but redirects on phones and in in-app browsers. A blocked popup becomes
   * a redirect.
   * @default "auto"
   */
  declare mode?: Choice<'mode'>;
  /**
   * `commit` pays at PayPal. `continue` comes back to a review step, with shipping options.
   * @default "commit"
   */
  declare userAction?: 'commit' | 'continue';
  /** The shop's own id for this purchase. */
  declare reference?: string;
  /** The buyer's e-mail address, to prefill at PayPal. */
  declare email?: string;
  /** Where to go after paying, on an origin that the backend allows. By default the buyer stays. */
  declare successUrl?: string;
  /** Where to go after canceling, on an origin that the backend allows. By default the buyer stays. */
  declare cancelUrl?: string;
  /**
   * The words on the button.
   * @default "checkout"
   */
  declare label?: Choice<'label'>;
  /**
   * The button's colour.
   * @default "blue"
   */
  declare color?: Choice<'color'>;
  /**
   * The button's corners.
   * @default "rect"
   */
  declare shape?: Choice<'shape'>;
  /** Your own wording, by key, as an object or as JSON, such as `{"pay":"Order with PayPal"}`. */
  declare texts?: Record<string, string> | string;
  /** Stops new checkouts. One that is under way goes on. */
  declare disabled?: boolean;

  readonly #flow = new Flow(this);
  readonly #review = new PanelLoader();
  #view?: View;
  #root?: Node;
  #isReturning = false;

  /** Does what a click does. Outside a click handler the popup is blocked, so the page redirects. */
  start(): void {
    // `disabled` reaches its attribute only in an update, and may have been set just now.
    this.performUpdate();
    const form = formOf(this);
    if (this.#isDisabled) return;
    this.#flow.start(() => !form || form.noValidate || form.reportValidity());
  }

  /** Cancels the checkout under way. If the payment got there first, its outcome is reported. */
  cancel(): void {
    this.#flow.cancel();
  }

  /** @internal */
  formDisabledCallback(): void {
    // Later, because this also runs while an update is reflecting `disabled`.
    queueMicrotask(() => this.requestUpdate());
  }

  /** @internal */
  override connectedCallback(): void {
    super.connectedCallback();
    // Single-page applications change language without loading the page again, and Safari before
    // 16.4 does not say when a fieldset is disabled.
    pageWatcher ??= new MutationObserver(updateAll);
    pageWatcher.observe(document, { attributeFilter: ['lang', 'disabled'], subtree: true });
    // Focus traps look for tab stops outside shadow roots. The focus goes on to the button.
    if (!this.hasAttribute('tabindex')) this.tabIndex = 0;
    (this.#root = this.getRootNode()).addEventListener('submit', this.#onSubmit, true);
    this.requestUpdate();
  }

  /** @internal */
  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.#root?.removeEventListener('submit', this.#onSubmit, true);
  }

  /** Not by `:disabled` alone, which matches no custom element in Safari before 16.4. */
  get #isDisabled(): boolean {
    return this.matches(':disabled,[disabled],fieldset:disabled :not(legend *)');
  }

  /** Enter submits a form that has no submit button, which would only load the page again. */
  readonly #onSubmit = (event: Event): void => {
    const { target, submitter, defaultPrevented } = event as SubmitEvent;
    if (!this.fromForm || target !== formOf(this) || submitter || defaultPrevented) return;
    event.preventDefault();
    this.start();
  };

  #choice<Name extends keyof typeof choices>(name: Name): Choice<Name> {
    const allowed: readonly Choice<Name>[] = choices[name];
    return allowed.find((value) => value === this[name]) ?? choices[name][0];
  }

  readonly #act = (action: Action): void => {
    const { visit } = this.#flow.state;
    if (action === 'cancelAction') this.cancel();
    else if (action === 'retryAction') this.start();
    else if (action === 'reviewAction')
      redirect(`${this.#flow.endpoint}/checkouts/${visit?.id ?? ''}/review`);
    else if (this.#flow.mayHaveChanged && !this.#isDisabled) this.start();
    else this.#flow.resume();
  };

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has('texts') && !readTexts(this.texts)) {
      console.error('<payflow-checkout> texts must be JSON.');
    }
    for (const name of Object.keys(choices) as (keyof typeof choices)[]) {
      if (changed.has(name) && this[name] && this[name] !== this.#choice(name)) {
        console.error(`<payflow-checkout> ${name} must be one of: ${choices[name].join(', ')}.`);
      }
    }
  }

  protected override update(changed: PropertyValues): void {
    super.update(changed);
    const flow = this.#flow;
    const { language, locked, result } = flow;
    const current = flow.state.before ?? flow.state;
    // An earlier payment stays in view unless there is something newer to say.
    const isQuiet =
      current.name === 'idle' || (headingOf(current) === 'cancel' && !current.problem);
    const state = (isQuiet && result) || current;
    const { checkout } = state;
    const heading = headingOf(state);
    const isCard = this.funding === 'card';
    const disabled = this.#isDisabled;
    if (!this.#view) {
      this.#view = new View(() => this.start(), this.#act);
      this.renderRoot.append(this.#view.root);
    }
    const look = `${this.#choice('color')} ${this.#choice('shape')}`;
    this.#review.show(flow, this.#view.button, language, look);
    this.#view.show({
      language,
      label: language.texts[isCard ? 'card' : this.#choice('label')] ?? '',
      look: isCard ? `${look} card` : look,
      disabled,
      locked,
      heading,
      message:
        messageOf(state, language, flow.isStale) +
        ((this.fromForm && checkout && parts.form?.boughtLine(checkout, language.texts)) || ''),
      actions:
        state.name === 'review' && this.#review.failed
          ? ['reviewAction', 'cancelAction']
          : actionsOf(state, disabled),
      receiptUrl: checkout?.receiptUrl ?? result?.checkout?.receiptUrl,
    });
    // A redirect loads the page anew, at its top.
    const hasNews = current.name === 'ended' || current.name === 'unfinished';
    if (this.#isReturning && hasNews) this.#view.reveal();
    this.#isReturning = !hasNews && current.visit?.via === 'address';
  }
}

declare global {
  interface HTMLElementTagNameMap {
    'payflow-checkout': PayflowCheckout;
  }
}
