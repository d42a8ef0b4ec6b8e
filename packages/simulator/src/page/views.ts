import { createHash } from 'node:crypto';
import { writeAmount } from '../paypal/amounts.js';
import { outcomeSchema, type Outcome } from '../paypal/approval.js';
import {
  allowsOutcome,
  shippingAddress,
  usualBuyer,
  type Checkout,
  type Terms,
} from '../paypal/checkouts.js';
import type { Order } from '../paypal/order.js';
import { html, Markup } from './html.js';
import type { ShippingForm } from './shipping.js';
import { STYLES } from './styles.js';

const STYLE_ELEMENT = new Markup(`<style>${STYLES}</style>`);

// No form-action: browsers apply it to every redirect after a post, and the merchant's return route
// may send the buyer on to any origin.
export const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  `style-src 'sha256-${createHash('sha256').update(STYLES).digest('base64')}'`,
  'img-src data:',
  "base-uri 'none'",
  "frame-ancestors 'none'",
].join('; ');

const HEADINGS: Record<Terms['type'], string> = {
  sale: 'Approve this payment',
  authorization: 'Approve this authorization',
  order: 'Approve this order',
};

const OUTCOMES: Record<Outcome, [name: string, effect: string]> = {
  pay: ['Success', 'The payment goes through'],
  decline: ['Decline', 'The payment is refused'],
  'funding-failure': ['Funding failure', 'You must approve again'],
  echeck: ['eCheck', 'The payment stays pending'],
  review: ['Review', 'The payment is held for a check'],
  'decline-agreement': ['No agreement', 'You turn the agreement down'],
};

/** The form has no action, so it posts to the page's own URL wherever that is mounted. */
export function approvalPage(
  { terms, state }: Checkout,
  linkCommits: boolean,
  shipping?: ShippingForm,
): string {
  const commit = linkCommits || terms.payNow;
  const outcomes = outcomeSchema.options.filter((outcome) => allowsOutcome(terms, outcome));
  const fundingFailure = html`<p role="alert">
    <strong>Your funding source failed.</strong> Nothing was charged. Approve again to try another.
  </p>`;
  const heading = terms.order.total === 0n ? 'Approve this agreement' : HEADINGS[terms.type];
  const action = commit ? 'Pay Now' : 'Continue';
  const approve = html`<button name="decision" value="approve">${action}</button>`;
  return page(
    heading,
    html`<h1>${heading}</h1>
      ${state.name === 'funding-failed' && fundingFailure}
      ${shipping?.problem && html`<p role="alert">${shipping.problem}</p>`}
      <div class="card">${orderTable(terms.order)}</div>
      ${buyerDetails(terms, !shipping)}
      <form method="post">
        ${shipping?.fields}
        <fieldset>
          <legend>Outcome to simulate</legend>
          ${outcomes.map(outcomeChoice)}
        </fieldset>
        <div class="actions">
          ${!shipping?.problem && approve}
          <button name="decision" value="cancel" formnovalidate>Cancel and return</button>
        </div>
      </form>`,
  );
}

export function noticePage(title: string, message: string, shopUrl?: string): string {
  return page(
    title,
    html`<div class="card notice">
      <h1>${title}</h1>
      <p>${message}</p>
      ${shopUrl && html`<p><a href="${shopUrl}">Return to the shop</a></p>`}
    </div>`,
  );
}

function page(title: string, content: Markup): string {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · Simulator</title>
        <link rel="icon" href="data:," />
        ${STYLE_ELEMENT}
      </head>
      <body>
        <header><strong>Simulator</strong> No real money moves here.</header>
        <main>${content}</main>
      </body>
    </html>`.source;
}

function orderTable({ lines, parts, total, currency, description }: Order): Markup {
  const row = (label: string | Markup, amount: bigint, style = ''): Markup =>
    html`<tr class="${style}">
      <th scope="row">${label}</th>
      <td>${writeAmount(amount, currency)}</td>
    </tr>`;

  const rows = lines.map(({ name = 'Item', description, quantity, cost }) => {
    const count = quantity > 1n && html`<span class="muted">× ${String(quantity)}</span>`;
    const detail = description && html`<small>${description}</small>`;
    return row(html`<bdi>${name}</bdi> ${count} ${detail}`, cost * quantity);
  });
  // As at PayPal, lines hide the order's description.
  if (lines.length === 0 && description) {
    rows.push(row(description, parts.find(({ label }) => label === 'Items')?.amount ?? total));
  }
  const extras = rows.length > 0 ? parts.filter(({ label }) => label !== 'Items') : parts;
  for (const { label, amount } of extras) if (amount !== 0n) rows.push(row(label, amount, 'muted'));

  return html`<table aria-label="Order">
    ${
      rows.length > 0 &&
      html`<tbody>
        ${rows}
      </tbody>`
    }
    <tfoot>
      <tr>
        <th scope="row">Total</th>
        <td>${writeAmount(total, currency)} ${currency}</td>
      </tr>
    </tfoot>
  </table>`;
}

function buyerDetails(terms: Terms, showsAddress: boolean): Markup {
  const buyer = usualBuyer(terms);
  const to = showsAddress && shippingAddress(terms, buyer);
  const address = to && [to.name, to.street, to.street2, to.city, to.state, to.zip, to.country];
  return html`<dl>
    ${
      terms.billing &&
      html`<dt>Agreement</dt>
        <dd>${terms.billing.description ?? 'Future payments'}</dd>`
    }
    <dt>Buyer</dt>
    <dd>${buyer.email}</dd>
    ${
      terms.cardFirst &&
      html`<dt>Pays by</dt>
        <dd>Debit or credit card</dd>`
    }
    ${
      address &&
      html`<dt>Ship to</dt>
        <dd>${address.filter(Boolean).join(', ')}</dd>`
    }
  </dl>`;
}

function outcomeChoice(outcome: Outcome): Markup {
  const [name, effect] = OUTCOMES[outcome];
  return html`<label>
    <input type="radio" name="outcome" value="${outcome}" ${outcome === 'pay' && 'checked'} />
    <span>${name} <small>${effect}</small></span>
  </label>`;
}
