import type { ReactiveController } from 'lit';
import { type Answer, ask, defaults } from './backend.js';
import { type Checkout, type Outcome, outcomes, type Problem } from './checkout.js';
import { emit } from './events.js';
import { follow } from './follow.js';
import { orderRequest } from './order-request.js';
import { forgetReturn, returnedId, whenPageIsReady } from './page-url.js';
import type { PayflowCheckout } from './payflow-checkout.js';
import { openPopup, prefersRedirect, redirect, watchPopup } from './paypal-window.js';
import { hasText } from './texts.js';

/** `unfinished` is an open checkout with no window; `checking` is a question not yet answered. */
export type Phase =
  'idle' | 'opening' | 'waiting' | 'unfinished' | 'checking' | 'confirming' | 'offline' | Outcome;

/** One attempt to pay, from the click or the return to its outcome. */
interface Attempt {
  endpoint: string;
  id?: string;
  popup?: Window;
  /** Taken up from the page's address, after a redirect. */
  returned?: boolean;
  cancelWanted?: boolean;
  /** The status has left `open`, so a window that closes may have done its job. */
  approved?: boolean;
}

/** The flows of the buttons now in the page. */
const flows = new Set<Flow>();

/** Takes one button through a checkout. Only the backend's answers decide the outcome. */
export class Flow implements ReactiveController {
  phase: Phase = 'idle';
  checkout?: Checkout;
  problem?: Problem;

  readonly #host: PayflowCheckout;
  #attempt?: Attempt;
  #stopFollowing?: () => void;
  #stopWatching?: () => void;
  /** The returned checkout that this button's backend did not know. */
  #unknownId?: string;

  constructor(host: PayflowCheckout) {
    this.#host = host;
    host.addController(this);
  }

  /** True while money may be moving. Until a return is traced to its button, that is every button. */
  get locked(): boolean {
    return (
      ['checking', 'confirming', 'offline'].includes(this.phase) ||
      (!!returnedId() && ![...flows].some((flow) => flow.#attempt?.returned && flow.checkout))
    );
  }

  get #endpoint(): string {
    return this.#host.endpoint || defaults.endpoint;
  }

  /** Names the button in a way that lasts through a page load. */
  get #name(): string {
    const kind = ({ id, sku, amount }: PayflowCheckout): string => id || sku || (amount ? '$' : '');
    const alike = [...flows].filter((flow) => kind(flow.#host) === kind(this.#host));
    return `${alike.indexOf(this)}:${kind(this.#host)}`.slice(0, 100);
  }

  hostConnected(): void {
    flows.add(this);
    addEventListener('pageshow', this.#onPageShow);
    this.#listen();
    if (returnedId()) whenPageIsReady(() => Flow.#takeUpReturn());
  }

  hostDisconnected(): void {
    flows.delete(this);
    removeEventListener('pageshow', this.#onPageShow);
    this.#stopListening();
    if (this.#attempt?.returned) {
      this.#end('idle');
      Flow.#takeUpReturn();
    }
  }

  /** Begins a checkout, or brings back the one under way: the first click wins. */
  start(): void {
    if (this.locked) return;
    if (this.#attempt) this.#showPayPal(this.#attempt);
    else void this.#begin();
  }

  cancel(): void {
    const attempt = this.#attempt;
    if (attempt?.id) {
      attempt.cancelWanted = true;
      this.#show('checking');
      this.#listen();
    } else if (attempt) {
      this.#finish('cancel');
    }
  }

  async #begin(): Promise<void> {
    const host = this.#host;
    if (!emit(host, 'start') || this.#attempt) return;
    this.checkout = undefined;
    let order;
    try {
      order = orderRequest(host);
    } catch (error) {
      this.#finish('error', { code: 'misconfigured', message: (error as Error).message });
      return;
    }
    const wantsPopup = host.mode === 'popup' || (host.mode !== 'redirect' && !prefersRedirect());
    const popup = wantsPopup ? openPopup() : undefined;
    const attempt: Attempt = (this.#attempt = { endpoint: this.#endpoint, popup });
    this.#show('opening');
    this.#listen();

    const mode = popup ? 'popup' : 'redirect';
    const answer = await ask(attempt.endpoint, '', { ...order, mode, button: this.#name });
    // A button that has left the page may keep its popup, but must not take the tab away.
    if (this.#attempt === attempt && (popup ? popup.closed : !host.isConnected)) this.cancel();
    if (this.#attempt !== attempt) {
      if (answer.id) void ask(attempt.endpoint, `/${answer.id}/cancel`, {});
      return;
    }
    if (answer.id === undefined) {
      this.#finish('error', answer.error);
      return;
    }

    attempt.id = answer.id;
    this.checkout = answer;
    if (answer.redirectUrl && !popup) {
      this.#showPayPal(attempt);
      return;
    }
    if (answer.redirectUrl) popup?.location.replace(answer.redirectUrl);
    this.#receive(attempt, answer);
    this.#listen();
  }

  #showPayPal(attempt: Attempt): void {
    const url = this.checkout?.redirectUrl;
    if (attempt.popup?.closed === false) {
      attempt.popup.focus();
      return;
    }
    if (!url) return;
    const popup = attempt.popup && openPopup();
    if (popup) {
      attempt.popup = popup;
      popup.location.replace(url);
      this.#listen();
    } else if (!redirect(url)) {
      const message = 'This frame may not open PayPal. Add allow-popups to its sandbox.';
      this.#finish('error', { code: 'blocked', message });
    }
  }

  /** Watches the attempt's window and status afresh, while the button is in the page. */
  #listen(): void {
    this.#stopListening();
    const attempt = this.#attempt;
    if (!attempt || !this.#host.isConnected) return;
    const { endpoint, id, popup, cancelWanted = false } = attempt;
    if (popup && !cancelWanted) {
      this.#stopWatching = watchPopup(popup, !!id, () => {
        if (!attempt.approved && this.phase !== 'offline') this.cancel();
      });
    }
    if (id) {
      this.#stopFollowing = follow(endpoint, id, cancelWanted, (answer) =>
        this.#receive(attempt, answer),
      );
    }
  }

  #stopListening(): void {
    this.#stopWatching?.();
    this.#stopFollowing?.();
  }

  #receive(attempt: Attempt, answer: Answer): void {
    if (answer.id === undefined) {
      if (answer.error.code !== 'not_found') {
        this.#show('offline');
        return;
      }
      // Buttons may use different backends, so each backend is asked before giving up.
      for (const flow of flows) {
        if (flow.#endpoint === attempt.endpoint) flow.#unknownId = attempt.id;
      }
      const next = attempt.returned && [...flows].find((flow) => flow.#unknownId !== attempt.id);
      if (!next) {
        this.#finish('error', answer.error);
        return;
      }
      this.#end('idle');
      Flow.#takeUpReturn(next);
      return;
    }
    if (attempt.returned && !this.checkout) {
      const owner = [...flows].find((flow) => flow.#name === answer.button && !flow.#attempt);
      if (owner) {
        this.#end('idle');
        owner.#attempt = attempt;
        owner.checkout = answer;
        owner.#listen();
        owner.#receive(attempt, answer);
        return;
      }
    }
    this.checkout = answer;
    attempt.cancelWanted = false;
    const outcome = outcomes[answer.status];
    if (outcome === 'error') {
      const undone = { code: 'undone', message: `The payment was ${answer.status}.` };
      this.#finish(outcome, answer.error ?? undone);
    } else if (outcome) {
      this.#finish(outcome);
    } else if (answer.status === 'open') {
      this.#show(attempt.popup ? 'waiting' : 'unfinished');
    } else {
      attempt.approved = true;
      this.#show('confirming');
    }
  }

  /** Has one button ask about the checkout named in the page's address, unless one already is. */
  static #takeUpReturn(flow = [...flows].find((each) => !each.#attempt)): void {
    const id = returnedId();
    if (!id || !flow || [...flows].some((each) => each.#attempt?.returned)) return;
    flow.#attempt = { endpoint: flow.#endpoint, id, returned: true };
    flow.checkout = undefined;
    flow.#show('checking');
    flow.#listen();
  }

  /** Back from PayPal by the back-forward cache, the page must be as it would be if loaded anew. */
  readonly #onPageShow = (event: PageTransitionEvent): void => {
    if (event.persisted && this.phase === 'opening' && !this.#attempt?.popup) this.#end('idle');
  };

  #finish(outcome: Outcome, problem?: Problem): void {
    const { checkout } = this;
    // The id stays in the address until now, so that a reload while confirming offers no new payment.
    if (this.#attempt?.returned) forgetReturn();
    this.#attempt?.popup?.close();
    this.problem = problem;
    this.#end(outcome);
    if (problem && !checkout && !hasText(problem.code)) {
      console.error(`<payflow-checkout> ${problem.code}: ${problem.message}`);
    }
    emit(this.#host, outcome, { ...problem, checkout });
    if (checkout?.nextUrl) location.assign(checkout.nextUrl);
  }

  #end(phase: Phase): void {
    this.#stopListening();
    this.#attempt = undefined;
    this.#show(phase);
  }

  #show(phase: Phase): void {
    this.phase = phase;
    // One button's progress can unlock the others.
    for (const flow of [this, ...flows]) flow.#host.requestUpdate();
  }
}
