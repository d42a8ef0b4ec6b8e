import { html, nothing, type TemplateResult } from 'lit';
import type { Session } from '../api/records.js';
import { RequestError, messageOf, post, statusOf } from '../api/requests.js';
import { counted } from '../words/formats.js';
import { logo } from './masthead.js';
import { PageElement } from './page-element.js';

function refusalOf(error: unknown): string {
  if (statusOf(error) === 401) return 'That is not the password.';
  if (!(error instanceof RequestError && error.status === 429)) return messageOf(error);
  const minutes = Math.ceil((error.retryAfter ?? 60) / 60);
  return `There have been too many attempts. Try again in ${counted(minutes, 'minute')}.`;
}

export class SignIn extends PageElement {
  static override properties = { reason: {}, refusal: { state: true }, isSending: { state: true } };

  /** Why the merchant is here, if they were signed in a moment ago. */
  declare reason?: string;
  declare enter: (session: Session) => void;
  declare private refusal?: string;
  declare private isSending?: boolean;

  get #input(): HTMLInputElement {
    return this.querySelector('#password') as HTMLInputElement;
  }

  protected override firstUpdated(): void {
    document.title = 'Sign in · Order desk';
    this.#input.focus();
  }

  readonly #submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (this.isSending) return;
    this.isSending = true;
    this.refusal = undefined;
    try {
      this.enter(await post<Session>('session', { password: this.#input.value }));
    } catch (error) {
      this.refusal = refusalOf(error);
      this.#input.select();
    } finally {
      this.isSending = false;
    }
  };

  protected override render(): TemplateResult {
    return html`<main class="sign-in">
      <form class="card" @submit=${this.#submit}>
        ${logo}
        <div>
          <h1>Order desk</h1>
          <p>${this.reason ?? 'Sign in to see, ship and refund your orders.'}</p>
        </div>
        <label class="field">
          <span>Password</span>
          <input
            id="password"
            name="password"
            type="password"
            autocomplete="current-password"
            required
          />
        </label>
        ${this.refusal ? html`<p class="message bad" role="alert">${this.refusal}</p>` : nothing}
        <button class="primary" aria-disabled=${this.isSending ?? false}>Sign in</button>
        <small>The password is <code>PAYFLOW_DESK_PASSWORD</code> in the server’s settings.</small>
      </form>
    </main>`;
  }
}
