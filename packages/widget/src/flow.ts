import type { ReactiveController } from 'lit';
import { type Answer, ask, defaults } from './backend.js';
import { type Checkout, type Outcome, outcomes, type Problem } from './checkout.js';
import { emit } from './events.js';
import { follow } from './follow.js';
import { orderRequest } from './order-request.js';
import { betterClaim, flows, nameOf, offerReturn, returnIsUntraced } from './page-return.js';
import { forgetReturn, returnedId, whenPageIsReady } from './page-url.js';
import type { PayflowCheckout } from './payflow-checkout.js';
import { openPopup, prefersRedirect, redirect, watchPopup } from './paypal-window.js';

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

/** Takes one button through a checkout. Only the backend's answers decide the outcome. */
export class Flow implements ReactiveController {
  readonly host: PayflowCheckout;
  phase: Phase = 'idle';
  attempt?: Attempt;
  checkout?: Checkout;
  problem?: Problem;

  #stopFollowing?: () => void;
  #stopWatching?: () => void;

  constructor(host: PayflowCheckout) {
    this.host = host;
    host.addController(this);
  }

  /** True while money may be moving, when there must be no way to pay again. */
  get locked(): boolean {
    return ['checking', 'confirming', 'offline'].includes(this.phase) || returnIsUntraced();
  }

  get endpoint(): string {
    return this.host.endpoint || defaults.endpoint;
  }

  hostConnected(): void {
    flows.add(this);
    addEventListener('pageshow', this.#onPageShow);
    this.#listen();
    if (returnedId()) whenPageIsReady(offerReturn);
  }

  hostDisconnected(): void {
    flows.delete(this);
    removeEventListener('pageshow', this.#onPageShow);
    this.#stopListening();
    if (this.attempt?.returned) {
      this.#end('idle');
      offerReturn();
    }
  }

  /** Begins a checkout, or brings back the one under way: the first click wins. */
  start(): void {
    if (this.locked) return;
    if (this.attempt) this.#showPayPal(this.attempt);
    else void this.#begin();
  }

  cancel(): void {
    if (this.attempt?.id) {
      this.attempt.cancelWanted = true;
      this.#show('checking');
      this.#listen();
    } else if (this.attempt) {
      this.#finish('cancel');
    }
  }

  /** Follows a checkout that began before this page was loaded. */
  takeUp(id: string): void {
    this.attempt = { endpoint: this.endpoint, id, returned: true };
    this.checkout = undefined;
    this.#show('checking');
    this.#listen();
  }

  async #begin(): Promise<void> {
    const { host } = this;
    if (!emit(host, 'start')) return;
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
    const attempt: Attempt = (this.attempt = { endpoint: this.endpoint, popup });
    this.#show('opening');
    this.#listen();

    const mode = popup ? 'popup' : 'redirect';
    const answer = await ask(attempt.endpoint, '', { ...order, mode, button: nameOf(this) });
    // A button that has left the page may keep its popup, but must not take the tab away.
    if (this.attempt === attempt && (popup ? popup.closed : !host.isConnected)) this.cancel();

    if (this.attempt !== attempt) {
      if (answer.id) void ask(attempt.endpoint, `/${answer.id}/cancel`, {});
    } else if (answer.id === undefined) {
      this.#finish('error', answer.error);
    } else {
      attempt.id = answer.id;
      this.checkout = answer;
      this.#sendToPayPal(attempt, popup);
    }
  }

  #showPayPal(attempt: Attempt): void {
    if (attempt.popup?.closed === false) attempt.popup.focus();
    else if (attempt.id) this.#sendToPayPal(attempt, attempt.popup && openPopup());
  }

  /** Points the popup at PayPal, or the whole tab if there is none. */
  #sendToPayPal(attempt: Attempt, popup?: Window): void {
    const url = this.checkout?.redirectUrl;
    if (url && popup) {
      attempt.popup = popup;
      popup.location.replace(url);
      this.#show('waiting');
    }
    if (!url || popup) {
      this.#listen();
    } else if (!redirect(url)) {
      this.#finish('error', { code: 'blocked', message: 'Add allow-popups to the frame sandbox.' });
    }
  }

  /** Watches the attempt's window and status afresh, while the button is in the page. */
  #listen(): void {
    this.#stopListening();
    const { attempt } = this;
    if (!attempt || !this.host.isConnected) return;
    const { endpoint, id, popup, cancelWanted = false } = attempt;
    if (popup) {
      this.#stopWatching = watchPopup(popup, !!id, () => {
        if (!attempt.approved && !this.locked) this.cancel();
      });
    }
    if (id) {
      this.#stopFollowing = follow(endpoint, id, cancelWanted, (answer) => {
        const claimant = attempt.returned && !this.checkout && betterClaim(this, answer);
        if (claimant) {
          this.#end('idle');
          claimant.takeUp(id);
        } else {
          this.#receive(attempt, answer);
        }
      });
    }
  }

  #stopListening(): void {
    this.#stopWatching?.();
    this.#stopFollowing?.();
  }

  #receive(attempt: Attempt, answer: Answer): void {
    if (answer.id === undefined) {
      // Any other failure to get the status says nothing about the payment.
      if (answer.error.code === 'not_found') this.#finish('error', answer.error);
      else this.#show('offline');
      return;
    }
    this.checkout = answer;
    attempt.cancelWanted = false;
    const outcome = outcomes[answer.status];
    if (outcome === 'error') {
      this.#finish(
        outcome,
        answer.error ?? { code: 'undone', message: `It was ${answer.status}.` },
      );
    } else if (outcome) {
      this.#finish(outcome);
    } else if (answer.status === 'open') {
      const hasWindow = attempt.popup && !(attempt.approved && attempt.popup.closed);
      this.#show(hasWindow ? 'waiting' : 'unfinished');
    } else {
      attempt.approved = true;
      this.#show('confirming');
    }
  }

  /** Back from PayPal by the back-forward cache, the page must be as it would be if loaded anew. */
  readonly #onPageShow = (event: PageTransitionEvent): void => {
    if (event.persisted && this.phase === 'opening' && !this.attempt?.popup) this.#end('idle');
  };

  #finish(outcome: Outcome, problem?: Problem): void {
    const { checkout } = this;
    // The id stays in the address until now, so that a reload while confirming offers no new payment.
    if (this.attempt?.returned) forgetReturn();
    this.attempt?.popup?.close();
    this.problem = problem;
    this.#end(outcome);
    if (problem && !checkout?.error) {
      console.error(`<payflow-checkout> ${problem.code}: ${problem.message}`);
    }
    emit(this.host, outcome, { ...problem, checkout });
    if (checkout?.nextUrl) location.assign(checkout.nextUrl);
  }

  #end(phase: Phase): void {
    this.#stopListening();
    this.attempt = undefined;
    this.#show(phase);
  }

  #show(phase: Phase): void {
    this.phase = phase;
    // One button's progress can unlock the others.
    for (const flow of [this, ...flows]) flow.host.requestUpdate();
  }
}
