import { type Answer, ask } from './ask.js';

const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 8_000;

/** A route to post to, under the checkout's address, and its body. */
export interface Command {
  route: string;
  body: object;
}

/**
 * Reports a checkout's status, or each failure to get it, until the returned function is called. It
 * first posts the `command`, and retries until it is answered: every command is safe to repeat. It
 * long-polls while `mayHold` returns true, and otherwise polls at ever longer intervals.
 */
export function follow(
  endpoint: string,
  id: string,
  command: Command | undefined,
  report: (answer: Answer) => void,
  mayHold: () => boolean,
): () => void {
  let request: AbortController | undefined;
  let timer: number | undefined;
  let pause = FIRST_PAUSE_MS;

  async function next(seen?: string): Promise<void> {
    const current = (request = new AbortController());
    const askedAt = Date.now();
    const route = command?.route ?? (seen ? `?seen=${seen}` : '');
    const answer = await ask(endpoint, `/${id}${route}`, command?.body, current);
    if (request !== current) return;
    // A busy backend refuses to long-poll, but still answers at once if the status has changed.
    const isBusy = answer.error?.code === 'busy';
    if (!isBusy) report(answer);
    if (request !== current) return;

    if (answer.id) command = undefined;
    const status = answer.id && mayHold() ? answer.status : undefined;
    if (status) pause = FIRST_PAUSE_MS;
    if (status && status !== seen) return next(status);
    // The pause counts from the start of the request, so it delays only after a quick, unchanged
    // answer.
    timer = setTimeout(() => void next(isBusy ? seen : status), askedAt + pause - Date.now());
    pause = Math.min(pause * 2, LONGEST_PAUSE_MS);
  }

  void next();
  return () => {
    clearTimeout(timer);
    request?.abort();
    request = undefined;
  };
}
