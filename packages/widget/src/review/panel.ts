import { html, nothing, render, type TemplateResult } from 'lit/html.js';
import type { Bill, Checkout, Review, Confirmation } from '../backend/checkout.js';
import type { State } from '../flow/state.js';
import { review as english } from '../locales/en.json';
import { fill, type Language } from '../page/language.js';
import { adoptStyles } from '../view/lean-css-tag.js';
import { headingOf } from '../view/status-line.js';
import styles from './panel.css?inline';

interface Decisions {
  /** Any state but `review` locks the panel. */
  readonly state: State;
  confirm(confirmation: Confirmation): void;
  cancel(): void;
}

/** The element that holds each button's panel. */
const containers = new WeakMap<HTMLElement, HTMLElement>();

/** The shipping option that the buyer picked last, which is offered first if they start afresh. */
const PICK = 'payflow-shipping';

/** The shipping option that the buyer has picked in each open panel. */
const picks = new WeakMap<HTMLElement, string>();

/** Stores a pick for the tab, or with '' forgets it, and gives the stored one. */
function lastPick(id?: string): string | undefined {
  try {
    if (id) sessionStorage.setItem(PICK, id);
    else if (id === '') sessionStorage.removeItem(PICK);
    return sessionStorage.getItem(PICK) ?? undefined;
  } catch {
    return undefined;
  }
}

/** The review that each open panel shows, as JSON. */
const shown = new WeakMap<HTMLElement, string>();

/** The panels whose shadow root has the styles. */
const styled = new WeakSet<HTMLElement>();

function details(
  title: string | undefined,
  lines: (string | undefined)[],
): TemplateResult | typeof nothing {
  const given = lines.filter(Boolean);
  if (given.length === 0) return nothing;
  return html`<div>
    <dt>${title}</dt>
    ${given.map((line) => html`<dd><bdi>${line}</bdi></dd>`)}
  </div>`;
}

function addressLines({ shippingAddress = {} }: Review, lang: string): (string | undefined)[] {
  const { name, street, street2, city, state, postalCode, country = '' } = shippingAddress;
  // PayPal has codes of its own, such as C2, which Intl refuses.
  const countryName = /^[A-Z]{2}$/.test(country)
    ? new Intl.DisplayNames(lang, { type: 'region' }).of(country)
    : country;
  return [name, street, street2, [city, state, postalCode].filter(Boolean).join(' '), countryName];
}

function itemLabel({ name, quantity, options = {} }: Review['items'][number]): TemplateResult {
  const choices = Object.entries(options).map(
    ([option, value]) => html`<small><bdi>${option}</bdi>: <bdi>${value}</bdi></small>`,
  );
  return html`<bdi>${name}</bdi>${quantity > 1 ? ` ×\u00a0${quantity}` : ''}${choices}`;
}

function panel(
  review: Review,
  currency: string,
  language: Language,
  look: string,
  decisions: Decisions,
  picked: string | undefined,
  pick: (id: string) => void,
): TemplateResult {
  const texts: Record<string, string | undefined> = { ...english, ...language.texts };
  const money = (amount: string): string => language.money(amount, currency);
  const { approvalId, buyer, items, shippingOptions, agreement } = review;
  const withId = (id?: string): Review['shippingOptions'][number] | undefined =>
    shippingOptions.find((option) => option.id === id);
  const option = withId(picked) ?? withId(review.shippingOption);
  const { charges, total }: Bill = option ?? review;
  // Locked controls are only marked as disabled, so that they keep the focus.
  const isLocked = decisions.state.name !== 'review';
  const payLabel = Number(total) > 0 ? fill(texts.payAction, money(total)) : texts.agreeAction;
  const confirm = ({ detail }: MouseEvent): void => {
    // By the second click of a double click, the button may show a new total.
    if (detail < 2) decisions.confirm({ amount: total, shippingOption: option?.id, approvalId });
  };
  const [beforeTerms, afterTerms] = texts.agreeing?.split(/{\w+}/) ?? [];
  // A page translator replaces the text nodes that Lit would update, so an amount is written whole.
  const row = (label: unknown, amount: string): TemplateResult =>
    html`<div class="row">
      <dt>${label}</dt>
      <dd translate="no" .textContent=${money(amount)}></dd>
    </div>`;

  return html`
    <section part="review" tabindex="-1" aria-labelledby="title">
      <h2 id="title">${texts.reviewTitle}</h2>
      <dl class="details">
        ${details(texts.buyer, [buyer.name, buyer.email, buyer.phone])}
        ${details(texts.shipTo, addressLines(review, language.lang))}
        ${details(texts.yourNote, review.note?.split(/\r?\n/) ?? [])}
      </dl>
      ${
        option
          ? html`<fieldset>
              <legend>${texts.shippingMethod}</legend>
              ${shippingOptions.map(
                ({ id, label, amount }) => html`
                  <label class="row">
                    <input
                      type="radio"
                      name="shipping"
                      .checked=${id === option.id}
                      aria-disabled=${isLocked}
                      @click=${(event: Event) => isLocked && event.preventDefault()}
                      @change=${() => pick(id)}
                    />
                    <bdi>${label}</bdi>
                    <span>${money(amount)}</span>
                  </label>
                `,
              )}
            </fieldset>`
          : nothing
      }
      <dl>
        ${items.map((item) => row(itemLabel(item), item.amount))}
        ${charges.map(({ name, amount }) => row(texts[name], amount))}
      </dl>
      <dl class="total" aria-live="polite" aria-atomic="true">${row(texts.total, total)}</dl>
      ${agreement ? html`<div class="agreement">${beforeTerms}<bdi>${agreement}</bdi>${afterTerms}</div>` : nothing}
      <button
        part="confirm"
        class="pay ${look}"
        aria-disabled=${isLocked}
        @click=${confirm}
        .textContent=${isLocked ? texts[headingOf(decisions.state)] : payLabel}
      ></button>
      <div class="actions">
        <button
          part="action"
          aria-disabled=${isLocked}
          @click=${() => isLocked || decisions.cancel()}
        >
          ${texts.cancelAction}
        </button>
      </div>
    </section>
  `;
}

function renderPanel(
  container: HTMLElement,
  checkout: Checkout | undefined,
  language: Language,
  look: string,
  decisions: Decisions,
): void {
  if (!checkout?.review) {
    picks.delete(container);
    shown.delete(container);
    render(nothing, container);
    return;
  }
  if (!styled.has(container)) adoptStyles(container.getRootNode() as ShadowRoot, [styles]);
  styled.add(container);
  const json = JSON.stringify(checkout.review);
  const isNew = shown.get(container) !== json;
  shown.set(container, json);
  // Drawn afresh, since a page translator may have replaced the old texts.
  if (isNew) render(nothing, container);
  const earlier = lastPick();
  if (earlier && !picks.has(container)) picks.set(container, earlier);
  if (decisions.state.name === 'paying') lastPick('');
  const pick = (id: string): void => {
    picks.set(container, id);
    lastPick(id);
    renderPanel(container, checkout, language, look, decisions);
  };
  render(
    panel(
      checkout.review,
      checkout.currency,
      language,
      look,
      decisions,
      picks.get(container),
      pick,
    ),
    container,
  );
  // Not the Pay button: a key that is still held down must not pay.
  if (isNew) container.querySelector('section')?.focus();
}

/** Where a button's panel goes, which is below its status line and actions. */
function containerFor(button: HTMLElement): HTMLElement {
  let container = containers.get(button);
  if (!container) {
    container = document.createElement('div');
    containers.set(button, container);
    button.parentNode?.append(container);
  }
  return container;
}

/**
 * Shows a checkout under review in place of the button, or with none, brings the button back.
 * It adds up nothing itself.
 */
export function showPanel(
  button: HTMLElement,
  checkout: Checkout | undefined,
  language: Language,
  look: string,
  decisions: Decisions,
): void {
  const container = containerFor(button);
  const hadFocus = container.matches(':focus-within');
  button.hidden = !!checkout;
  renderPanel(container, checkout, language, look, decisions);
  if (hadFocus && !checkout) button.focus();
}
