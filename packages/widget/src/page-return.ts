import type { Answer } from './backend.js';
import type { Flow } from './flow.js';
import { pageName, returnedId } from './page-url.js';
import { recall } from './tab-memory.js';

/** The flows of the buttons now in the page. After a redirect, exactly one of them reports. */
export const flows = new Set<Flow>();

export function updateAll(): void {
  for (const { host } of flows) host.requestUpdate();
}

/** The backends that did not know the returned checkout. Buttons may each use their own. */
const strangers = new Set<string>();

function kindOf({ host }: Flow): string {
  return host.id || host.sku || '';
}

/** Names a button in a way that lasts through a page load. */
export function nameOf(flow: Flow): string {
  const alike = [...flows].filter((other) => kindOf(other) === kindOf(flow));
  return `${alike.indexOf(flow)}:${kindOf(flow)}`.slice(0, 100);
}

/** Names a button among all that this tab may show. */
export function placeOf(flow: Flow): string {
  return `${flow.endpoint} ${pageName()} ${nameOf(flow)}`;
}

/** The checkout that this button left without an outcome, unless a button is following it. */
export function rememberedBy(flow: Flow): string | undefined {
  const id = recall(() => placeOf(flow));
  return [...flows].some(({ attempt }) => attempt?.id === id) ? undefined : id;
}

/** The flow that has taken up the checkout named in the page's address. */
function reporter(): Flow | undefined {
  return [...flows].find((flow) => flow.attempt?.returned);
}

/** True while the buyer is back from PayPal and it is not yet known which button sent them. */
export function returnIsUntraced(): boolean {
  return !!returnedId() && !reporter()?.checkout;
}

/** Has a button ask about the checkout named in the page's address, unless one already is. */
export function offerReturn(): void {
  const id = returnedId();
  if (id && !reporter()) [...flows].find((flow) => !flow.attempt)?.takeUp(id);
}

/** A button with a better claim to the returned checkout than the one that got this answer. */
export function betterClaim(asker: Flow, answer: Answer): Flow | undefined {
  const free = [...flows].filter((flow) => !flow.attempt);
  if (answer.id !== undefined) return free.find((flow) => nameOf(flow) === answer.button);
  if (answer.error.code !== 'not_found') return undefined;
  strangers.add(asker.endpoint);
  return free.find((flow) => !strangers.has(flow.endpoint));
}
