// Coordinates a page's buttons: their names, and which one reports a checkout.

import type { Answer } from '../backend/ask.js';
import { pageName, returnedId } from '../page/address.js';
import { recall } from '../page/tab-memory.js';
import type { FlowHost } from './host.js';
import { isResting, type State } from './state.js';

/** What a button's flow shows to the others. */
export interface Button {
  readonly host: FlowHost;
  readonly endpoint: string;
  readonly state: State;
  /** Follows a checkout that began before this page was loaded. */
  takeUp(id: string): void;
  /** Polls the checkout that the tab remembers for this button, if any, without showing it yet. */
  recall(): void;
}

/** The buttons now in the page. After a redirect, exactly one of them reports. */
export const buttons = new Set<Button>();

export function updateAll(): void {
  for (const { host } of buttons) host.requestUpdate();
}

/** The backends that did not know the returned checkout. Buttons may each use their own. */
const endpointsTried = new Set<string>();

function kindOf({ host }: Button): string {
  return host.id || host.sku || '';
}

/** Names a button in a way that lasts through a page load. */
export function nameOf(button: Button): string {
  const alike = [...buttons].filter((other) => kindOf(other) === kindOf(button));
  return `${alike.indexOf(button)}:${kindOf(button)}`.slice(0, 100);
}

/** Names a button among all that this tab may show. */
export function placeOf(button: Button): string {
  return `${button.endpoint} ${pageName()} ${nameOf(button)}`;
}

/** The checkout that this button left without an outcome, unless a button is following it. */
export function rememberedBy(button: Button): string | undefined {
  const id = recall(() => placeOf(button));
  return [...buttons].some(({ state }) => state.visit?.id === id) ? undefined : id;
}

/** The button that is following the checkout named in the page's address. */
function reporter(): Button | undefined {
  return [...buttons].find(({ state }) => state.visit?.via === 'address');
}

function freeButtons(): Button[] {
  return [...buttons].filter(({ state }) => isResting(state));
}

/** True while the buyer is back from PayPal and it is not yet known which button sent them. */
export function returnIsUntraced(): boolean {
  return !!returnedId() && !reporter()?.state.checkout;
}

/** Gives the checkout named in the page's address to a free button, unless one already has it. */
export function offerReturn(): void {
  const id = returnedId();
  if (id && !reporter()) freeButtons()[0]?.takeUp(id);
}

/**
 * Returns the button that should take over the returned checkout: the one that began it or, if this
 * backend does not know it, one with another backend.
 */
export function betterOwner(asker: Button, answer: Answer): Button | undefined {
  if (answer.id !== undefined) return freeButtons().find((free) => nameOf(free) === answer.button);
  if (answer.error.code !== 'not_found') return undefined;
  endpointsTried.add(asker.endpoint);
  return freeButtons().find((free) => !endpointsTried.has(free.endpoint));
}
