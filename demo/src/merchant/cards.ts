import { html, nothing, type TemplateResult } from 'lit';
import type { AgreementRecord, CheckoutRecord, OperationRecord } from './api.js';
import { moment, money, nameOf, titleOf, type Message } from './wording.js';

type Part = TemplateResult | typeof nothing;

/** Each form's `data-action` is the path that it is posted to. */
function amountForm(
  path: string,
  verb: string,
  extra: Part = nothing,
  required = false,
): TemplateResult {
  return html`<form data-action=${path}>
    ${extra}
    <label class="field">
      <span aria-hidden="true">$</span>
      <input
        name="amount"
        inputmode="decimal"
        autocomplete="off"
        aria-label="Amount to ${verb.toLowerCase()}"
        placeholder=${required ? '0.00' : 'All'}
        ?required=${required}
      />
    </label>
    <button>${verb}</button>
  </form>`;
}

/** PayPal refunds one capture at a time. */
function capturePicker({ operations }: CheckoutRecord): Part {
  const captures = operations.filter(
    ({ type, status }) => type === 'capture' && status === 'succeeded',
  );
  if (captures.length < 2) return nothing;
  return html`<select name="captureId" class="field" aria-label="Capture to refund">
    ${captures.map(
      ({ id, amount }, index) =>
        html`<option value=${id}>From capture ${index + 1}, ${money(amount)}</option>`,
    )}
  </select>`;
}

function actionsOf(checkout: CheckoutRecord): TemplateResult {
  const path = `checkouts/${checkout.id}`;
  const canCapture = Number(checkout.capturableAmount) > 0;
  const canRefund = Number(checkout.refundableAmount) > 0;
  const refundForm = canRefund
    ? amountForm(`${path}/refund`, 'Refund', capturePicker(checkout))
    : nothing;
  const voidForm = html`<form data-action="${path}/void">
    <button class="quiet">${Number(checkout.capturedAmount) > 0 ? 'Void the rest' : 'Void'}</button>
  </form>`;
  if (checkout.status === 'ordered')
    return html`${amountForm(`${path}/authorize`, 'Authorize')} ${voidForm} ${refundForm}`;
  return html`${canCapture ? [amountForm(`${path}/capture`, 'Capture'), voidForm] : nothing}
  ${refundForm}`;
}

function balancesOf(checkout: CheckoutRecord): TemplateResult {
  const balances = {
    Captured: checkout.capturedAmount,
    Refunded: checkout.refundedAmount,
    'Left to capture': checkout.capturableAmount,
    'Left to refund': checkout.refundableAmount,
  };
  return html`<dl>
    ${Object.entries(balances).map(
      ([name, amount]) =>
        html`<div>
          <dt>${name}</dt>
          <dd class=${Number(amount) === 0 ? 'zero' : ''}>${money(amount)}</dd>
        </div>`,
    )}
  </dl>`;
}

function holdOf({ honorPeriodEndsAt, authorizationEndsAt }: CheckoutRecord): Part {
  if (!honorPeriodEndsAt || !authorizationEndsAt) return nothing;
  return html`<p class="hold">
    Honor period: PayPal guarantees the funds until
    <time datetime=${honorPeriodEndsAt}>${moment(honorPeriodEndsAt)}</time>. The authorization ends
    <time datetime=${authorizationEndsAt}>${moment(authorizationEndsAt)}</time>.
  </p>`;
}

function historyOf(operations: OperationRecord[]): Part {
  if (operations.length === 0) return nothing;
  return html`<details>
    <summary>History</summary>
    <ol>
      ${operations.map(
        ({ type, amount, status, pnref, gateway }) =>
          html`<li>
            <span>${type} of ${money(amount)}: ${status}</span>
            <code>${pnref}</code>
            ${status === 'failed' ? html`<small>${gateway?.message}</small>` : nothing}
          </li>`,
      )}
    </ol>
  </details>`;
}

function card(
  { id, status, buyer, createdAt, attention }: CheckoutRecord | AgreementRecord,
  heading: TemplateResult,
  body: TemplateResult,
  message?: Message,
  footer: Part = nothing,
): TemplateResult {
  return html`<article id=${id} class="record" aria-labelledby="${id}-title" tabindex="-1">
    <div class="heading">
      <h3 id="${id}-title">${heading}</h3>
      <span class="status ${status}">${status}</span>
    </div>
    <p class="byline">
      <bdi>${nameOf(buyer)}</bdi> · <time datetime=${createdAt}>${moment(createdAt)}</time>
    </p>
    ${attention.map((call) => html`<p class="message bad">${call.message}</p>`)} ${body}
    <p class="message ${message?.tone ?? ''}" role="status">${message?.text}</p>
    ${footer}
  </article>`;
}

export function paymentCard(checkout: CheckoutRecord, message?: Message): TemplateResult {
  const { amount, error, operations } = checkout;
  return card(
    checkout,
    html`<b>${money(amount)}</b> <bdi>${titleOf(checkout)}</bdi>`,
    html`${error ? html`<p class="message bad">${error.message}</p>` : nothing}
      ${operations.length > 0 ? balancesOf(checkout) : nothing} ${holdOf(checkout)}
      <div class="actions">${actionsOf(checkout)}</div>`,
    message,
    historyOf(operations),
  );
}

export function agreementCard(agreement: AgreementRecord, message?: Message): TemplateResult {
  const { id, description, currency, status } = agreement;
  const inCurrency = html`<input type="hidden" name="currency" value=${currency} />`;
  return card(
    agreement,
    html`<bdi>${description}</bdi>`,
    html`<div class="actions">
      ${status === 'active' ? amountForm(`agreements/${id}/charge`, 'Charge', inCurrency, true) : nothing}
    </div>`,
    message,
  );
}
