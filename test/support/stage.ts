import { expect, onTestFinished } from 'vitest';
import { startBackend } from './backend.js';
import { buyerOf } from './buyer.js';

/** A backend and a buyer for one test, closed after it. */
export async function stage(options = {}) {
  const backend = await startBackend(options);
  onTestFinished(() => backend.close());
  const { simulator, payflow, events } = backend;
  // A test sends the notifications that it wants, so that none settles anything behind its back.
  simulator.configure({ sendIpns: false });
  return {
    ...backend,
    buyer: buyerOf(backend),
    /** The exchanges of one call, or else all but REST's requests for an access token. */
    calls: (call) =>
      simulator.exchanges().filter((each) => (call ? each.call === call : each.call !== 'token')),
    record: (id) => payflow.checkouts.get(id),
    /** Moves the clock, and waits for all the work that is then due. */
    async pass(ms = 0) {
      simulator.advanceClock(ms);
      await payflow.sweep();
      await payflow.core.background.idle();
      // Once more, for the events that the work gave rise to.
      await payflow.sweep();
      await payflow.core.background.idle();
    },
    /** The buyer comes back and leaves once Do is on its way. Waits for that first round of work. */
    async returnAndLeave(returnUrl) {
      const sent = simulator.exchanges().filter(({ call }) => call === 'do').length;
      const tab = new AbortController();
      const visit = fetch(returnUrl, { redirect: 'manual', signal: tab.signal }).catch(
        () => undefined,
      );
      await expect
        .poll(() => simulator.exchanges().filter(({ call }) => call === 'do').length)
        .toBeGreaterThan(sent);
      tab.abort();
      await visit;
      await payflow.core.background.idle();
    },
    eventTypes: (id) =>
      events
        .filter((event) => !id || event.data.id === id)
        .toSorted((a, b) => (a.id < b.id ? -1 : 1))
        .map((event) => event.type),
  };
}

/** Holds the next such gateway call, before or after it runs, until `release()`. */
export function holdCall(simulator, call, at, fault = {}) {
  let release, onReached;
  const until = new Promise((resolve) => (release = resolve));
  const reached = new Promise((resolve) => (onReached = resolve));
  simulator.script({ call, hold: { at, until, reached: onReached }, ...fault });
  onTestFinished(() => release());
  return { reached, release };
}
