import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { Action, Notice } from '../actions/action.js';
import { button, callout, heading } from '../parts/layout.js';
import type { View } from '../parts/screen.js';
import type { Session } from '../api/records.js';
import { get, messageOf, remove, statusOf } from '../api/requests.js';
import { setShopZone, zoneNote } from '../words/times.js';
import { masthead } from './masthead.js';
import { PageElement } from './page-element.js';
import { routeOf } from './routes.js';

/** How often the first screen, which may stay open all day, is read again. */
const REFRESH = 60_000;

const state = { state: true };

/** The frame: who is signed in, which screen is shown, and the dialog and notice above it. */
export class Desk extends PageElement {
  static override properties = {
    session: state,
    signedOut: state,
    view: state,
    problem: state,
    notice: state,
    action: state,
    isBusy: state,
  };

  declare private session?: Session;
  declare private signedOut?: { reason?: string };
  declare private view?: View;
  /** Why the screen could not be read. */
  declare private problem?: string;
  declare private notice?: Notice;
  declare private action?: Action;
  declare private isBusy?: boolean;

  #route = routeOf(location.hash);
  #readings = 0;
  #isRunning = false;

  constructor() {
    super();
    // The desk lasts as long as its page, so these are never taken off.
    addEventListener('hashchange', () => void this.#navigate());
    document.addEventListener('visibilitychange', () => this.#refresh());
    setInterval(() => this.#route.tab === 'Today' && this.#refresh(), REFRESH);
    void this.#read();
  }

  override connectedCallback(): void {
    if (!this.hasUpdated) this.replaceChildren();
    super.connectedCallback();
  }

  #refresh(): void {
    if (this.session && !document.hidden && !this.action && !this.isBusy) void this.#read();
  }

  async #navigate(): Promise<void> {
    const before = this.#route;
    this.#route = routeOf(location.hash);
    const { path, query } = this.#route;
    if (path !== before.path) this.view = undefined;
    this.notice = this.action = this.problem = undefined;
    if (this.signedOut) return;
    await this.#read();
    // A change of filter leaves the focus in the form.
    if (path !== before.path || query.cursor !== before.query.cursor) await this.#focus('h1');
  }

  /** Only the latest reading may show what it found. */
  async #read(): Promise<void> {
    const reading = ++this.#readings;
    const { screen, id, query } = this.#route;
    this.isBusy = true;
    try {
      const session = (this.session ??= await get<Session>('session'));
      setShopZone(session.timeZone);
      const view = await screen({ session, id, query, confirm: this.#confirm, run: this.#run });
      if (reading !== this.#readings) return;
      this.view = view;
      this.problem = undefined;
      document.title = `${view.title} · ${session.shopName ?? 'Order desk'}`;
    } catch (error) {
      if (reading !== this.#readings) return;
      if (statusOf(error) === 401)
        this.#leave(this.session && 'Your session has ended. Sign in to go on.');
      else this.problem = messageOf(error);
    }
    this.isBusy = false;
  }

  async #focus(selector: string): Promise<void> {
    await this.updateComplete;
    if (selector === 'h1') scrollTo(0, 0);
    this.querySelector<HTMLElement>(selector)?.focus();
  }

  readonly #confirm = (action: Action): void => {
    this.action = action;
  };

  readonly #run = (work: () => Promise<Notice>): void => {
    if (this.#isRunning) return;
    this.#isRunning = this.isBusy = true;
    void work()
      .catch((error: unknown): Notice => ({ tone: 'bad', text: messageOf(error) }))
      .then((notice) => this.#finish(undefined, notice))
      .finally(() => (this.#isRunning = false));
  };

  /** The dialog stays until the screen is read again, so that no button shows an old balance. */
  async #finish(action?: Action, notice?: Notice): Promise<void> {
    if (notice) await this.#read();
    if (this.action === action) this.action = undefined;
    if (!notice) return;
    this.notice = notice;
    await this.#focus('.notice');
  }

  readonly #enter = async (session: Session): Promise<void> => {
    this.session = session;
    this.signedOut = undefined;
    await this.#read();
    await this.#focus('h1');
  };

  #leave(reason?: string): void {
    this.#readings++;
    this.session = this.view = this.problem = this.action = this.notice = undefined;
    this.signedOut = { reason };
  }

  readonly #signOut = (): void => {
    remove('session').then(
      () => this.#leave('You are signed out.'),
      (error: unknown) => {
        this.notice = { tone: 'bad', text: `You are still signed in. ${messageOf(error)}` };
      },
    );
  };

  #content(): unknown {
    const { view, problem } = this;
    if (problem === undefined && !view)
      return html`<div class="loading">
        <p>Loading…</p>
        <div></div>
        <div></div>
      </div>`;
    const retry = button('Try again', () => void this.#read());
    const title = view ? 'What you see may be out of date' : 'This page could not be read';
    return html`${view ? nothing : html`<div class="title">${heading('Something is wrong')}</div>`}
    ${problem ? html`<div role="alert">${callout('bad', title, problem, retry)}</div>` : nothing}
    ${keyed(this.#route.path, view?.content)}`;
  }

  protected override render(): TemplateResult {
    const { session, signedOut, notice, action } = this;
    if (signedOut)
      return html`<payflow-desk-sign-in
        .reason=${signedOut.reason}
        .enter=${this.#enter}
      ></payflow-desk-sign-in>`;
    const link = notice?.link && html`<a href=${notice.link.href}>${notice.link.label}</a>`;
    const finish = (result?: Notice): Promise<void> => this.#finish(action, result);
    return html`${session && masthead(session, this.#route, this.#signOut)}
      <main class="page" aria-busy=${this.isBusy ?? false}>
        <div role="status">
          ${notice && html`<p class="notice message ${notice.tone}" tabindex="-1">${notice.text} ${link}</p>`}
        </div>
        ${this.#content()} ${this.view ? html`<p class="footnote">${zoneNote()}</p>` : nothing}
      </main>
      ${action && keyed(action, html`<payflow-desk-dialog .action=${action} .finish=${finish}></payflow-desk-dialog>`)}`;
  }
}
