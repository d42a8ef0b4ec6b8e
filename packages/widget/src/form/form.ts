// The part for a button in a form.

import type { Checkout } from '../backend/checkout.js';
import type { PurchaseSource } from '../flow/purchase-source.js';
import { review as english } from '../locales/en.json';
import { formOf } from '../page/form.js';
import { keepLastChoice } from './choice.js';
import { controlsOf, fieldsOf, SENT } from './fields.js';
import { restore, save, take } from './memory.js';

export { fieldsOf };

export interface FormFlow {
  readonly host: PurchaseSource;
  readonly state: { name: string; checkout?: Checkout };
  readonly place: string;
  /** Undefined if this page did not read the purchase. */
  readonly isStale: boolean | undefined;
  readonly texts: Record<string, string>;
  /** Cancels the checkout under way, or clears the outcome of the last. */
  drop(advice?: string): void;
}

/** The line that says what a payment bought, since the form above it may show something else. */
export function boughtLine({ items }: Checkout, texts: Record<string, string>): string {
  const list = items?.map(({ name, quantity }) => `${name} ×\u00a0${quantity}`).join(', ');
  return list ? `\n${(texts.bought ?? english.bought).replace(/{\w+}/, () => list)}` : '';
}

/** Keeps a button and its form in step, until the signal says that the button has left the page. */
export function watchForm(flow: FormFlow, signal: AbortSignal): void {
  const { host } = flow;
  const key = (): string => `payflow-form:${flow.place}`;
  const on = (target: EventTarget, type: string, listener: (event: Event) => void): void =>
    target.addEventListener(type, listener, { signal, capture: true });
  let isRestoring = true;
  let refused: HTMLInputElement | undefined;

  function clearRefusal(): void {
    refused?.removeAttribute('aria-invalid');
    refused = undefined;
  }

  function onEdit({ target }: Event): void {
    const control = target as HTMLInputElement;
    if (control.form !== formOf(host)) return;
    if (host.fromForm) keepLastChoice(host, control);
    if (isRestoring) return;
    const { name } = flow.state;
    if (refused && SENT.test(control.name)) {
      clearRefusal();
      if (name === 'ended') flow.drop();
    }
    const isUnpaid = /opening|created|waiting|unfinished|review|recalled/.test(name);
    if (host.fromForm && isUnpaid && SENT.test(control.name) && (flow.isStale ?? true))
      flow.drop(flow.texts.changed ?? english.changed);
  }

  function begin(): void {
    on(host.getRootNode(), 'input', onEdit);
    restore(host, take(key()));
    isRestoring = false;
  }

  if (!host.fromForm && fieldsOf(host).some(([name]) => /^(sku|amount|quantity|option)/.test(name)))
    console.warn('<payflow-checkout> Set from-form to use the form.');
  if (document.readyState === 'loading') on(document, 'DOMContentLoaded', begin);
  else begin();
  on(window, 'pagehide', () => {
    if (!/idle|ended/.test(flow.state.name)) save(host, key());
  });
  on(window, 'pageshow', (event) => {
    // The back-forward cache has kept the form itself.
    if ((event as PageTransitionEvent).persisted) take(key());
  });
  on(host, 'payflow-start', clearRefusal);
  on(host, 'payflow-error', (event) => {
    const { field } = (event as CustomEvent<{ field?: string }>).detail;
    // Of fields that share a name it is the last, which is the "Other" box after radio buttons.
    refused = controlsOf(host)
      .filter(({ name }) => name === field)
      .pop();
    refused?.setAttribute('aria-invalid', 'true');
    refused?.focus();
  });
}
