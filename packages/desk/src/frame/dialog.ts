import { html, nothing, type TemplateResult } from 'lit';
import type { Action, Notice } from '../actions/action.js';
import { perform } from '../actions/perform.js';
import { envBadge } from '../parts/badges.js';
import { valuesOf } from '../parts/fields.js';
import { messageOf, statusOf } from '../api/requests.js';
import { readAmount } from '../rules/amounts.js';
import { money } from '../words/formats.js';
import { PageElement } from './page-element.js';

/** The press that opened the dialog must not confirm it too, by being double or held down. */
function ignoreRepeat(event: MouseEvent | KeyboardEvent): void {
  const isRepeat = 'key' in event ? event.repeat && event.key === 'Enter' : event.detail > 1;
  if (isRepeat) event.preventDefault();
}

/** Confirms one action. The frame makes a new dialog for each. */
export class ActionDialog extends PageElement {
  static override properties = {
    typed: { state: true },
    refusal: { state: true },
    isSending: { state: true },
  };

  declare action: Action;
  /** Ends the dialog, with a notice unless the merchant went back. */
  declare finish: (notice?: Notice) => Promise<void>;
  declare private typed?: string;
  declare private refusal?: string;
  declare private isSending?: boolean;

  get #dialog(): HTMLDialogElement {
    return this.querySelector('dialog') as HTMLDialogElement;
  }

  get #amount(): string | undefined {
    return readAmount(this.typed ?? this.action.amount?.value ?? '');
  }

  /** The button says the very amount that is sent. */
  get #label(): string {
    const { verb, record } = this.action;
    if (!this.#amount) return verb;
    const lacksCents = this.action.amount?.value.includes('.') && !this.#amount.includes('.');
    return `${verb} ${money(lacksCents ? `${this.#amount}.00` : this.#amount, record.currency)}`;
  }

  protected override firstUpdated(): void {
    this.#dialog.showModal();
    this.querySelector<HTMLInputElement>('#amount')?.select();
  }

  readonly #type = ({ target }: Event): void => {
    this.typed = (target as HTMLInputElement).value;
    // It was about the amount that stood there before.
    this.refusal = undefined;
  };

  readonly #submit = async (event: Event): Promise<void> => {
    event.preventDefault();
    if (this.isSending) return;
    const values = valuesOf(event);
    if (this.action.amount?.hint) {
      values.amount = this.#amount;
      if (!values.amount) {
        this.refusal =
          'Write an amount above zero, like 12.50, with no sign and no thousands mark.';
        return;
      }
    }
    this.isSending = true;
    this.refusal = undefined;
    try {
      await this.finish(await perform(this.action, values, this.#label));
    } catch (error) {
      if (statusOf(error) === 401)
        await this.finish({
          tone: 'warn',
          text: `“${this.#label}” was not done, because your session had ended.`,
        });
      else if (!this.#dialog.open) await this.finish({ tone: 'bad', text: messageOf(error) });
      this.refusal = messageOf(error);
      this.isSending = false;
    }
  };

  /** Shows where the amount comes from, as it is typed. */
  #sources(): unknown {
    const { split, record } = this.action;
    if (!split || !this.#amount) return nothing;
    try {
      return split(this.#amount).map(
        ({ amount, source }) => html`<li>${money(amount, record.currency)} from ${source}</li>`,
      );
    } catch {
      // Confirming such an amount says what is wrong with it.
      return nothing;
    }
  }

  #amountField(): unknown {
    const { amount, record } = this.action;
    if (!amount?.hint) return nothing;
    return html`<div class="field">
      <label for="amount">Amount in ${record.currency}</label>
      <input
        id="amount"
        inputmode="decimal"
        autocomplete="off"
        maxlength="12"
        aria-describedby="amount-hint"
        value=${amount.value}
        ?readonly=${this.isSending}
        @input=${this.#type}
      />
      <small id="amount-hint">${amount.hint}</small>
      <ul class="sources" aria-live="polite">
        ${this.#sources()}
      </ul>
    </div>`;
  }

  protected override render(): TemplateResult {
    const { title, explanation, fields, record, cannotBeUndone } = this.action;
    const isSending = this.isSending ?? false;
    return html`<dialog
      aria-labelledby="dialog-title"
      aria-describedby="dialog-text"
      @cancel=${(event: Event) => isSending && event.preventDefault()}
      @close=${() => isSending || this.finish()}
    >
      <form @submit=${this.#submit} @keydown=${ignoreRepeat}>
        <div>
          <div class="named">
            <h2 id="dialog-title">${title}</h2>
            ${envBadge(record)}
          </div>
          <p id="dialog-text">${explanation}</p>
        </div>
        ${this.#amountField()} ${fields}
        ${this.refusal ? html`<p class="message bad" role="alert">${this.refusal}</p>` : nothing}
        <div class="buttons">
          <span role="status">${isSending ? 'Sending…' : ''}</span>
          <button type="button" ?disabled=${isSending} @click=${() => this.#dialog.close()}>
            Go back
          </button>
          <button
            class=${cannotBeUndone ? 'danger' : 'primary'}
            aria-disabled=${isSending}
            @click=${ignoreRepeat}
          >
            ${this.#label}
          </button>
        </div>
      </form>
    </dialog>`;
  }
}
