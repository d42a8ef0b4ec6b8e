import type { ReactiveController } from 'lit';
import { type Attempt, cameToNothing } from './attempt.js';
import { type Answer, ask, defaults } from './backend.js';
import type { Checkout, Outcome, Problem } from './checkout.js';
import { emit } from './events.js';
import { follow, type Wish } from './follow.js';
import { type Language, languageFor, tagOf } from './language.js';
import { orderRequest } from './order-request.js';
import {
  betterClaim,
  flows,
  nameOf,
  offerReturn,
  placeOf,
  rememberedBy,
  returnIsUntraced,
  updateAll,
} from './page-return.js';
import { forgetReturn, pageName, returnedId, whenPageIsReady } from './page-url.js';
import type { PayflowCheckout } from './payflow-checkout.js';
import { openPopup, prefersRedirect, redirect, watchPopup } from './paypal-window.js';
import { advance, endingOf, type Phase } from './phase.js';
import { remember } from './tab-memory.js';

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

  get language(): Language {
    return languageFor(tagOf(this.host), this.endpoint, this.host.texts, updateAll);
  }

  get endpoint(): string {
    return (this.host.endpoint || defaults.endpoint).replace(/\/$/, '');
  }

  hostConnected(): void {
    flows.add(this);
    addEventListener('pageshow', this.#onPageShow);
    this.#listen();
    // Properties set before the element was defined, `endpoint` among them, wait for its first update.
    void this.host.updateComplete.then(() =>
      whenPageIsReady(returnedId() ? offerReturn : this.#recall),
    );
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
  start(isReady = (): boolean => true): void {
    if (this.locked || this.phase === 'review') return;
    if (this.attempt && !this.attempt.dormantOn) this.#showPayPal(this.attempt);
    else if (isReady()) void this.#begin();
  }

  cancel(condition = ''): void {
    if (this.attempt?.id) this.#post(this.attempt, [`/cancel${condition}`, {}], 'checking');
    else if (this.attempt) this.#finish('cancel');
  }

  /** Pays for the checkout under review, provided that it still comes to `amount`. */
  confirm(amount: string, shippingOption?: string): void {
    if (this.attempt && this.phase === 'review') {
      this.#post(this.attempt, ['/confirm', { amount, shippingOption }], 'confirming');
    }
  }

  #post(attempt: Attempt, wish: Wish, phase: Phase): void {
    attempt.wish = wish;
    this.problem = undefined;
    if (!attempt.dormantOn) this.#show(phase);
    this.#listen();
  }

  /** Follows a checkout that began before this page was loaded. */
  takeUp(id: string, how: Partial<Attempt> = { returned: true }): void {
    this.attempt = { endpoint: this.endpoint, id, ...how };
    this.checkout = undefined;
    if (!how.dormantOn) {
      this.problem = undefined;
      this.#show('checking');
    }
    this.#listen();
  }

  readonly #recall = (): void => {
    const id = !this.attempt && flows.has(this) && rememberedBy(this);
    if (id) this.takeUp(id, { dormantOn: pageName() });
  };

  async #begin(): Promise<void> {
    const { host } = this;
    if (!emit(host, 'start')) return;
    const earlier = this.attempt?.id ?? rememberedBy(this);
    const place = placeOf(this);
    this.#end('idle');
    this.checkout = this.problem = undefined;
    let order;
    try {
      order = orderRequest(host);
    } catch (error) {
      this.#finish('error', { code: 'misconfigured', message: (error as Error).message });
      return;
    }
    const wantsPopup = host.mode === 'popup' || (host.mode !== 'redirect' && !prefersRedirect());
    const popup = wantsPopup ? openPopup(this.language) : undefined;
    const attempt: Attempt = (this.attempt = { endpoint: this.endpoint, popup });
    this.#show('opening');
    this.#listen();

    if (earlier && !(await this.#supersede(earlier, attempt))) return;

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
      remember(answer.id, place);
      this.checkout = answer;
      this.#sendToPayPal(attempt, popup);
      // A framework may have put another element in this one's place meanwhile.
      for (const flow of flows) flow.#recall();
    }
  }

  /** Puts an earlier checkout beyond paying. Resolves with whether the new attempt may go on. */
  async #supersede(id: string, attempt: Attempt): Promise<boolean> {
    const answer = await ask(attempt.endpoint, `/${id}/cancel`, {});
    if (this.attempt !== attempt) {
      this.#recall();
    } else if (cameToNothing(answer)) {
      remember(id);
      return true;
    } else if (answer.id === undefined) {
      this.#finish('error', answer.error);
    } else {
      attempt.popup?.close();
      this.takeUp(id, {});
    }
    return false;
  }

  #showPayPal(attempt: Attempt): void {
    if (attempt.popup?.closed === false) attempt.popup.focus();
    else if (attempt.id) this.#sendToPayPal(attempt, attempt.popup && openPopup(this.language));
  }

  /** Points the popup at PayPal, or the whole tab if there is none. */
  #sendToPayPal(attempt: Attempt, popup?: Window): void {
    const url = this.checkout?.redirectUrl;
    if (url && popup) {
      attempt.popup = popup;
      attempt.approved = false;
      popup.location.replace(url);
      this.#show('waiting');
    }
    if (!url || popup) {
      this.#listen();
    } else if (!redirect(url)) {
      attempt.blocked = true;
      this.cancel();
    }
  }

  /** Watches the attempt's window and status afresh, while the button is in the page. */
  #listen(): void {
    this.#stopListening();
    const { attempt } = this;
    if (!attempt || !this.host.isConnected) return;
    const { endpoint, id, popup, wish } = attempt;
    if (popup) {
      this.#stopWatching = watchPopup(popup, !!id, () => {
        // The window also closes itself once it has brought the checkout to its review.
        if (!attempt.approved && !this.locked) this.cancel('?seen=open');
      });
    }
    if (id) {
      this.#stopFollowing = follow(endpoint, id, wish, (answer) => {
        const claimant = attempt.returned && !this.checkout && betterClaim(this, answer);
        if (claimant) {
          this.#end('idle');
          claimant.takeUp(id);
        } else if (attempt.dormantOn) {
          this.#receiveDormant(attempt, id, answer);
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

  #receiveDormant(attempt: Attempt, id: string, answer: Answer): void {
    if (cameToNothing(answer)) {
      remember(id);
      this.#end('idle');
    } else if (attempt.dormantOn !== pageName()) {
      // A router has kept the button for another page.
      this.#end('idle');
    } else if (answer.id && answer.status !== 'open') {
      attempt.dormantOn = undefined;
      this.#receive(attempt, answer);
    }
  }

  #receive(attempt: Attempt, answer: Answer): void {
    if (answer.id === undefined) {
      // Any other failure to get the status says nothing about the payment.
      if (answer.error.code === 'not_found') this.#finish('error', answer.error);
      else if (answer.error.code === 'review_changed') {
        attempt.wish = undefined;
        this.problem = answer.error;
        this.#listen();
      } else this.#show('offline');
      return;
    }
    this.checkout = answer;
    attempt.wish = undefined;
    if (answer.status !== 'review') this.problem = undefined;
    const [outcome, problem] = endingOf(attempt, answer);
    if (outcome) this.#finish(outcome, problem);
    else this.#show(advance(attempt, answer));
  }

  /** Back from PayPal by the back-forward cache, the page must be as it would be if loaded anew. */
  readonly #onPageShow = (event: PageTransitionEvent): void => {
    const { attempt } = this;
    if (!event.persisted || returnedId()) return;
    if (attempt && (attempt.id || !attempt.popup)) this.#end('idle');
    this.#recall();
  };

  #finish(outcome: Outcome, problem?: Problem): void {
    const { checkout } = this;
    // The id stays in the address until now, so that a reload while confirming offers no new payment.
    if (this.attempt?.returned) forgetReturn();
    if (this.attempt?.id) remember(this.attempt.id);
    this.attempt?.popup?.close();
    this.problem = problem;
    this.#end(outcome);
    if (problem && !checkout?.error) {
      console.error(`<payflow-checkout> ${problem.code}: ${problem.message}`);
    }
    emit(this.host, outcome, { ...problem, checkout });
    if (checkout?.nextUrl && problem?.code !== 'blocked') location.assign(checkout.nextUrl);
  }

  #end(phase: Phase): void {
    this.#stopListening();
    this.attempt = undefined;
    this.#show(phase);
  }

  #show(phase: Phase): void {
    this.phase = phase;
    this.host.requestUpdate();
    // One button's progress can unlock the others.
    updateAll();
  }
}
