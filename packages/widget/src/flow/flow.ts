import type { ReactiveController, ReactiveControllerHost } from 'lit';
import { type Answer, ask, defaults } from '../backend/ask.js';
import { follow } from '../backend/follow.js';
import { forgetReturn, pageName, returnedId, whenPageIsReady } from '../page/address.js';
import { type Language, languageFor, tagOf } from '../page/language.js';
import { openPopup, prefersRedirect, redirect, watchPopup } from '../page/paypal-window.js';
import { remember } from '../page/tab-memory.js';
import {
  betterClaim,
  type Button,
  buttons,
  nameOf,
  offerReturn,
  placeOf,
  rememberedBy,
  returnIsUntraced,
  updateAll,
} from './buttons.js';
import { emit } from './events.js';
import { type PurchaseSource, readPurchase } from './purchase.js';
import {
  awaitsApproval,
  type Ended,
  type Following,
  IDLE,
  isLocked,
  isResting,
  type Opening,
  popupOf,
  type State,
  type Unapproved,
  type Visit,
} from './state.js';
import { afterProblem, afterStatus, cameToNothing, failed } from './transitions.js';

/** All that a flow needs of its element. */
export interface FlowHost extends PurchaseSource, ReactiveControllerHost {
  endpoint?: string;
  mode?: string;
  texts?: unknown;
}

/** Takes one button through a checkout. Only the backend's answers decide the outcome. */
export class Flow implements ReactiveController, Button {
  readonly host: FlowHost;
  state = IDLE;

  #stopFollowing?: () => void;
  #stopWatching?: () => void;

  constructor(host: FlowHost) {
    this.host = host;
    host.addController(this);
  }

  /** True while a click must do nothing. */
  get locked(): boolean {
    return isLocked(this.state) || returnIsUntraced();
  }

  get language(): Language {
    return languageFor(tagOf(this.host), this.endpoint, this.host.texts, updateAll);
  }

  get endpoint(): string {
    return (this.host.endpoint || defaults.endpoint).replace(/\/$/, '');
  }

  hostConnected(): void {
    buttons.add(this);
    addEventListener('pageshow', this.#onPageShow);
    this.#listen();
    // Properties set before the element was defined, `endpoint` among them, wait for its first update.
    void this.host.updateComplete.then(() =>
      whenPageIsReady(returnedId() ? offerReturn : this.recall),
    );
  }

  hostDisconnected(): void {
    buttons.delete(this);
    removeEventListener('pageshow', this.#onPageShow);
    this.#stopListening();
    if (this.state.visit?.via === 'address') {
      this.#enter(IDLE);
      offerReturn();
    }
  }

  /** Begins a checkout, or brings back the one under way: the first click wins. */
  start(isReady = (): boolean => true): void {
    if (this.locked) return;
    if (awaitsApproval(this.state)) this.#resume(this.state);
    else if (isReady() && emit(this.host, 'start')) this.#begin();
  }

  cancel(condition = '', failure = this.state.decision?.failure): void {
    const { state } = this;
    const { visit, checkout } = state;
    const decision = { route: `/cancel${condition}`, body: {}, failure };
    if (state.name === 'opening') this.#finish({ name: 'ended', outcome: 'cancel' });
    else if (state.name === 'recalled') this.#enter({ ...state, decision });
    else if (visit) this.#enter({ name: 'canceling', visit, checkout, decision });
  }

  /** Pays for the checkout under review, provided that it still comes to `amount`. */
  confirm(amount: string, shippingOption?: string): void {
    const { name, visit, checkout } = this.state;
    const decision = { route: '/confirm', body: { amount, shippingOption } };
    if (name === 'review') this.#enter({ name: 'paying', visit, checkout, decision });
  }

  takeUp(id: string, via: Visit['via'] = 'address'): void {
    this.#enter({ name: 'checking', visit: { endpoint: this.endpoint, id, via } });
  }

  readonly recall = (): void => {
    const before = this.state;
    if (!isResting(before)) return;
    const id = buttons.has(this) && rememberedBy(this);
    if (!id) return;
    const visit: Visit = { endpoint: this.endpoint, id, via: 'memory' };
    this.#enter({ name: 'recalled', visit, page: pageName(), before });
  };

  /** Does what cannot wait, because a browser allows a popup only within the click. */
  #begin(): void {
    const { host } = this;
    const earlier = this.state.visit?.id ?? rememberedBy(this);
    this.#enter(IDLE);
    let purchase;
    try {
      purchase = readPurchase(host);
    } catch (error) {
      this.#finish(failed({ code: 'misconfigured', message: (error as Error).message }));
      return;
    }
    const wantsPopup = host.mode === 'popup' || (host.mode !== 'redirect' && !prefersRedirect());
    const popup = wantsPopup ? openPopup(this.language) : undefined;
    void this.#create({ name: 'opening', popup }, purchase, earlier);
  }

  /** Has the backend make the checkout. After each wait, it goes on only if `opening` still holds. */
  async #create(opening: Opening, purchase: object, earlier?: string): Promise<void> {
    const { endpoint } = this;
    const { popup } = opening;
    const place = placeOf(this);
    this.#enter(opening);
    if (earlier && !(await this.#supersede(opening, earlier))) return;

    const mode = popup ? 'popup' : 'redirect';
    const answer = await ask(endpoint, '', { ...purchase, mode, button: nameOf(this) });
    // A button that has left the page may keep its popup, but must not take the tab away.
    if (this.state === opening && (popup ? popup.closed : !this.host.isConnected)) this.cancel();

    if (this.state !== opening) {
      if (answer.id) void ask(endpoint, `/${answer.id}/cancel`, {});
    } else if (answer.id === undefined) {
      this.#finish(failed(answer.error));
    } else {
      remember(answer.id, place);
      const visit: Visit = { endpoint, id: answer.id, via: mode, popup };
      this.#sendToPayPal({ name: 'created', visit, checkout: answer }, popup);
      // A framework may have put another element in this one's place meanwhile.
      for (const button of buttons) button.recall();
    }
  }

  /** Puts an earlier checkout beyond paying. Resolves with whether the new one may be made. */
  async #supersede(opening: Opening, id: string): Promise<boolean> {
    const answer = await ask(this.endpoint, `/${id}/cancel`, {});
    if (this.state !== opening) {
      this.recall();
    } else if (cameToNothing(answer)) {
      remember(id);
      return true;
    } else if (answer.id === undefined) {
      this.#finish(failed(answer.error));
    } else {
      opening.popup?.close();
      this.takeUp(id, 'memory');
    }
    return false;
  }

  #resume(state: Opening | Unapproved): void {
    const popup = popupOf(state);
    if (popup?.closed === false) {
      popup.focus();
    } else if (state.visit) {
      this.#sendToPayPal(state, state.visit.via === 'popup' ? openPopup(this.language) : undefined);
    }
  }

  /** Points the popup at PayPal, or the whole tab if there is none. */
  #sendToPayPal(state: Unapproved, popup?: Window): void {
    const { visit, checkout } = state;
    const url = checkout.redirectUrl;
    if (!url) {
      this.#enter(state);
    } else if (popup) {
      popup.location.replace(url);
      this.#enter({ name: 'waiting', visit: { ...visit, popup }, checkout });
    } else {
      this.#show(state);
      const message = 'Add allow-popups and allow-popups-to-escape-sandbox to the frame sandbox.';
      if (!redirect(url)) this.cancel('', { code: 'blocked', message });
    }
  }

  /** Watches the state's window and status afresh, while the button is in the page. */
  #listen(): void {
    this.#stopListening();
    if (!this.host.isConnected) return;
    const { visit, decision } = this.state;
    const popup = popupOf(this.state);
    if (popup) {
      this.#stopWatching = watchPopup(popup, !!visit, () => {
        // Once the buyer has approved, the window closes itself.
        const { name } = this.state;
        if ((name === 'opening' || name === 'waiting') && !this.locked) this.cancel('?seen=open');
      });
    }
    if (visit) {
      this.#stopFollowing = follow(visit.endpoint, visit.id, decision, (answer) => {
        if (this.state.visit) this.#receive(this.state, answer);
      });
    }
  }

  #stopListening(): void {
    this.#stopWatching?.();
    this.#stopFollowing?.();
  }

  #receive(state: Following, answer: Answer): void {
    const { id, via } = state.visit;
    const claimant = via === 'address' && !state.checkout && betterClaim(this, answer);
    if (claimant) {
      this.#enter(IDLE);
      claimant.takeUp(id);
    } else if (state.name !== 'recalled') {
      this.#advance(
        answer.id === undefined ? afterProblem(state, answer.error) : afterStatus(state, answer),
      );
    } else if (cameToNothing(answer)) {
      remember(id);
      this.#enter(IDLE);
    } else if (state.page !== pageName()) {
      // A router has kept the button for another page.
      this.#enter(IDLE);
    } else if (answer.id && answer.status !== 'open') {
      this.#advance(afterStatus(state, answer));
    }
  }

  #advance(state: State): void {
    if (state.name === 'ended') this.#finish(state);
    // Listening afresh drops the refused confirm, which would otherwise be posted again.
    else if (state.name === 'repricing') this.#enter(state);
    else this.#show(state);
  }

  /** Back from PayPal by the back-forward cache, the page must be as it would be if loaded anew. */
  readonly #onPageShow = (event: PageTransitionEvent): void => {
    if (!event.persisted || returnedId()) return;
    // A popup that is still being opened is left to go on.
    if (!isResting(this.state) && !this.state.popup) this.#enter(IDLE);
    this.recall();
  };

  #finish(ended: Ended): void {
    const { outcome, checkout, problem } = ended;
    const { visit } = this.state;
    // The id stays in the address until now, so that a reload while confirming offers no new payment.
    if (visit?.via === 'address') forgetReturn();
    if (visit) remember(visit.id);
    popupOf(this.state)?.close();
    this.#enter(ended);
    if (problem && !checkout?.error) {
      console.error(`<payflow-checkout> ${problem.code}: ${problem.message}`);
    }
    emit(this.host, outcome, { ...problem, checkout });
    if (checkout?.nextUrl && problem?.code !== 'blocked') location.assign(checkout.nextUrl);
  }

  /** Changes the state, and with it what is listened to. */
  #enter(state: State): void {
    this.#show(state);
    this.#listen();
  }

  /** Changes the state, and goes on listening as before. */
  #show(state: State): void {
    this.state = state;
    this.host.requestUpdate();
    // One button's progress can unlock the others.
    updateAll();
  }
}
