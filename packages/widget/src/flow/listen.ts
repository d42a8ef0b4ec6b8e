import type { Answer } from '../backend/ask.js';
import { follow } from '../backend/follow.js';
import { watchPopup } from '../page/paypal-window.js';
import { type Following, popupOf, type State } from './state.js';

interface Listener {
  readonly state: State;
  readonly locked: boolean;
  cancel(condition: string): void;
}

/** Watches the window and the status of a flow's checkout, until the returned function is called. */
export function listen(
  flow: Listener,
  receive: (state: Following, answer: Answer) => void,
): () => void {
  const { visit, decision } = flow.state;
  const popup = popupOf(flow.state);
  const stopWatching =
    popup &&
    watchPopup(popup, !!visit, () => {
      // Once the buyer has approved, the window closes itself.
      const { name } = flow.state;
      if ((name === 'opening' || name === 'waiting') && !flow.locked) flow.cancel('?seen=open');
    });
  const stopFollowing =
    visit &&
    follow(
      visit.endpoint,
      visit.id,
      decision,
      (answer) => {
        if (flow.state.visit) receive(flow.state, answer);
      },
      // Do not long-poll abandoned checkouts: they would use up the browser's six connections to a
      // host.
      () => flow.state.name !== 'recalled',
    );
  return () => {
    stopWatching?.();
    stopFollowing?.();
  };
}
