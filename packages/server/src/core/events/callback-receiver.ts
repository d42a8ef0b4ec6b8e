import { MINUTE, within } from '../time.js';
import type { Receiver } from './outbox.js';

/** A callback that never returns must not keep its event, or a shutdown, waiting for ever. */
const CALLBACK_TIMEOUT = MINUTE;

export function callbackReceiver(onEvent: (body: string) => unknown): Receiver {
  return {
    name: 'callback',
    async deliver({ body }) {
      const call = async (): Promise<true> => {
        await onEvent(body);
        return true;
      };
      if (!(await within(CALLBACK_TIMEOUT, call()))) throw new Error('onEvent took over a minute');
    },
  };
}
