import type { ReactiveController } from 'lit';
import { type Answer, ask, defaults } from '../backend/ask.js';
import { type Confirmation, outcomes } from '../backend/checkout.js';
import { forgetReturn, pageName, pageUrl, returnedId, whenPageIsReady } from '../page/address.js';
import { firstPaint } from '../page/first-paint.js';
import { type Language, languageFor, tagOf } from '../page/language.js';
import { openPopup, redirect, wantsPopup } from '../page/paypal-window.js';
import { completeStrayReturn } from '../page/stray-return.js';
import { noteOf, remember, REPORTED } from '../page/tab-memory.js';
import { parts } from '../parts.js';
import {
  betterOwner,
  type Button,
  buttons,
  nameOf,
  offerReturn,
  placeOf,
  rememberedBy,
  returnIsUntraced,
  updateAll,
} from './buttons.js';
import { FormLink } from './form-link.js';
import type { FlowHost } from './host.js';
import { listen } from './listen.js';
import { type Prepared, readNow, readWhenReady, supersede } from './opening.js';
import { Press } from './press.js';
import { isDestination, report } from './report.js';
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
import { afterProblem, afterStatus, CHANGED, endedUnpaid, failed } from './transitions.js';

/** Takes one button through a checkout. Only the backend's answers decide the outcome. */
export class Flow implements ReactiveController, Button {
  readonly host: FlowHost;
  state = IDLE;

  /** The last payment that this button took in this tab. */
  result?: Ended;

  readonly #form: FormLink;
  #press?: Press;
  #stopListening?: () => void;

  constructor(host: FlowHost) {
    this.host = host;
    this.#form = new FormLink(this);
    host.addController(this);
  }

  /** True while a click must do nothing. */
  get locked(): boolean {
    return isLocked(this.state) || returnIsUntraced();
  }

  get language(): Language {
    return languageFor(tagOf(this.host), this.endpoint, this.host.texts, updateAll);
  }

  get texts(): Language['texts'] {
    return this.language.texts;
  }

  get place(): string {
    return placeOf(this);
  }

  /** Whether the page offers something other than the checkout under way, if this page began it. */
  get isStale(): boolean | undefined {
    return this.#pressUnderWay?.isOutdated;
  }

  get endpoint(): string {
    return (this.host.endpoint || defaults.endpoint).replace(/\/$/, '');
  }

  hostConnected(): void {
    buttons.add(this);
    addEventListener('pageshow', this.#onPageShow);
    this.#listen();
    // Properties set before the element was defined, `endpoint` among them, wait for its first update.
    void this.host.updateComplete.then(async () => {
      // Reading sessionStorage blocks the page, so paint first, unless the buyer is back from
      // PayPal.
      if (!returnedId()) await firstPaint();
      completeStrayReturn(this.endpoint, (id) => this.takeUp(id, 'memory'));
      whenPageIsReady(returnedId() ? offerReturn : this.recall);
    });
  }

  hostUpdate(): void {
    // A review that follows a redirect has no press to compare the page with.
    if (this.state.name === 'review' && (parts.form || !this.host.fromForm))
      this.#press ??= new Press(this.host).mark();
    this.#pressUnderWay?.warnIfOvertaken();
  }

  hostDisconnected(): void {
    buttons.delete(this);
    removeEventListener('pageshow', this.#onPageShow);
    this.#stopListening?.();
    if (this.state.visit?.via === 'address') {
      this.#enter(IDLE);
      offerReturn();
    }
  }

  /** True if a press might buy something other than the checkout under way. */
  get mayHaveChanged(): boolean {
    const press = this.#pressUnderWay;
    return !!press && (press.isInDoubt || press.isOutdated);
  }

  /** The press that began the checkout, for as long as another may replace it. */
  get #pressUnderWay(): Press | undefined {
    return awaitsApproval(this.state) || this.state.name === 'review' ? this.#press : undefined;
  }

  /** Begins a checkout. One that is under way is brought back, or replaced if the purchase differs. */
  start(isReady: () => boolean): void {
    const last = this.#pressUnderWay;
    if (!last && this.locked) return;
    const press = (!last || this.mayHaveChanged) && isReady() && new Press(this.host, last);
    const isAllowed = press && press.announce();
    const isSame = last && !last.isOutdated;
    if (isAllowed && (!isSame || press.asksShop)) void this.#begin(press);
    else if (isSame) this.resume();
  }

  /** Takes the buyer back to PayPal. */
  resume(): void {
    const { state } = this;
    const popup = popupOf(state);
    if (this.locked || !awaitsApproval(state)) return;
    if (popup?.closed === false) {
      popup.focus();
    } else if (state.visit) {
      this.#sendToPayPal(state, state.visit.via === 'popup' ? openPopup(this.language) : undefined);
    }
  }

  cancel(condition = '', failure = this.state.decision?.failure): void {
    const { state } = this;
    const { visit, checkout } = state;
    const decision = { route: `/cancel${condition}`, body: {}, failure };
    if (state.name === 'opening')
      this.#finish({ name: 'ended', outcome: 'cancel', problem: failure });
    else if (state.name === 'recalled') this.#enter({ ...state, decision });
    else if (visit) this.#enter({ name: 'canceling', visit, checkout, decision });
  }

  /** Stops the checkout that an edit has outdated, or with no advice, clears an outcome. */
  drop(advice?: string): void {
    popupOf(this.state)?.close();
    if (advice) this.cancel('', { code: CHANGED, message: advice, advice });
    else this.#enter(IDLE);
  }

  /** Pays for the checkout under review, provided that what the panel showed still stands. */
  confirm(body: Confirmation): void {
    const { name, visit, checkout } = this.state;
    const decision = { route: '/confirm', body };
    // If the purchase has changed meanwhile, this press is for the new one, even if that is refused.
    if (this.#press?.isOutdated) this.host.start();
    else if (name === 'review') this.#enter({ name: 'paying', visit, checkout, decision });
  }

  takeUp(id: string, via: Visit['via'] = 'address'): void {
    this.#press = undefined;
    this.#enter({ name: 'checking', visit: { endpoint: this.endpoint, id, via } });
  }

  readonly recall = (): void => {
    const before = this.state;
    if (!isResting(before)) return;
    const paidId = !this.result && (noteOf(this.place) as string | undefined);
    if (paidId) {
      void ask(this.endpoint, `/${paidId}`).then((answer) => {
        const outcome = answer.id && !endedUnpaid(answer) && outcomes[answer.status];
        // A success page has its own words for the payment.
        if (outcome && answer.nextUrl !== pageUrl())
          this.result ??= { name: 'ended', outcome, checkout: answer };
        updateAll();
      });
    }
    const id = buttons.has(this) && rememberedBy(this);
    if (!id) return;
    this.#press = undefined;
    const visit: Visit = { endpoint: this.endpoint, id, via: 'memory' };
    this.#enter({ name: 'recalled', visit, page: pageName(), before });
  };

  /**
   * Creates the checkout on the backend. After each wait, it goes on only if the state is still
   * `opening`.
   */
  async #begin(press: Press): Promise<void> {
    const { host, endpoint, state } = this;
    const earlier = state.visit?.id ?? state.earlier ?? rememberedBy(this);
    this.#leave();
    this.#enter(IDLE);
    this.#press = press;
    // A form cannot be read without its code. If that never comes, the press ends in an error.
    if (!parts.form && host.fromForm) press.promises.push(this.#form.load());
    const now = press.asksShop ? undefined : readNow(press);
    // Nothing is awaited before this, because a browser allows a popup only within the click.
    const popup = !now?.error && wantsPopup(host.mode) ? openPopup(this.language) : undefined;
    const opening: Opening = { name: 'opening', popup, earlier };
    const { place } = this;
    this.#enter(opening);

    const later = now ?? readWhenReady(press, host);
    const obstacle = earlier && (await supersede(endpoint, earlier));
    const prepared: Prepared = obstacle || now || (await later);
    if (this.state !== opening) {
      this.recall();
      return;
    }
    if (prepared.id) {
      popup?.close();
      this.takeUp(prepared.id, 'memory');
      return;
    }

    const mode = popup ? 'popup' : 'redirect';
    const answer = prepared.purchase
      ? await ask(endpoint, '', {
          ...prepared.purchase,
          shownAmount: parts.price?.shownAmount(prepared.purchase, endpoint),
          mode,
          button: nameOf(this),
        })
      : prepared;
    // A button that has left the page may keep its popup, but must not redirect the tab.
    if (this.state === opening && (popup ? popup.closed : !host.isConnected)) this.cancel();

    if (this.state !== opening) {
      if (answer.id) void supersede(endpoint, answer.id);
    } else if (answer.id === undefined) {
      this.#finish(failed(answer.error));
    } else {
      remember(answer.id, place);
      const visit: Visit = { endpoint, id: answer.id, via: mode, popup };
      this.#sendToPayPal({ name: 'created', visit, checkout: answer }, popup);
    }
    // A framework may have put another element in this one's place meanwhile.
    for (const button of buttons) button.recall();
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
      const message = 'The sandbox needs allow-popups.';
      if (!redirect(url)) this.cancel('', { code: 'blocked', message });
    }
  }

  /** Restarts the watch on the popup and the status polling, while the button is in the page. */
  #listen(): void {
    this.#stopListening?.();
    if (this.host.isConnected)
      this.#stopListening = listen(this, (state, answer) => this.#receive(state, answer));
  }

  #receive(state: Following, answer: Answer): void {
    const { id, via } = state.visit;
    const owner = via === 'address' && !state.checkout && betterOwner(this, answer);
    if (owner) {
      this.#enter(IDLE);
      owner.takeUp(id);
    } else if (via === 'address' && isDestination(this.host, answer)) {
      remember(id, REPORTED);
      this.#enter(IDLE);
    } else if (state.name !== 'recalled') {
      this.#advance(
        answer.id === undefined ? afterProblem(state, answer.error) : afterStatus(state, answer),
      );
    } else if (endedUnpaid(answer)) {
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
    // Restart the polling, which would otherwise post the refused confirm again.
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

  /** Closes the popup, and removes the checkout's id from the page's address. */
  #leave(): void {
    // The id stays there until now, so that a reload while confirming offers no new payment.
    if (this.state.visit?.via === 'address') forgetReturn();
    popupOf(this.state)?.close();
  }

  #finish(ended: Ended): void {
    const { visit } = this.state;
    this.#leave();
    if (visit) remember(visit.id);
    this.#enter(ended);
    if (visit && ended.checkout && !ended.problem && ended.outcome !== 'cancel') {
      this.result = ended;
      remember(this.place, visit.id);
    }
    if (ended.problem?.code !== CHANGED) report(this.host, ended, visit);
  }

  /** Changes the state, and restarts the listening for it. */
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
