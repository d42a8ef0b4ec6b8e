import { type Answer, ask } from './backend.js';

/** The backend holds a status request for 25 s, so a longer silence is a dead connection. */
const SILENCE_MS = 35_000;
const FIRST_PAUSE_MS = 500;
const LONGEST_PAUSE_MS = 8_000;

/**
 * Reports a checkout's status, or each failure to get it, until the returned function is called.
 * With `cancel`, it first asks the backend to cancel, for as long as it takes to get an answer.
 */
export function follow(
  endpoint: string,
  id: string,
  cancel: boolean,
  report: (answer: Answer) => void,
): () => void {
  const path = `/${encodeURIComponent(id)}`;
  let request: AbortController | undefined;
  let timer: number | undefined;
  let pause = FIRST_PAUSE_MS;

  async function next(seen?: string): Promise<void> {
    const current = (request = new AbortController());
    const askedAt = Date.now();
    timer = setTimeout(() => current.abort(), SILENCE_MS);
    const route = cancel ? '/cancel' : seen ? `?seen=${seen}` : '';
    const answer = await ask(endpoint, path + route, cancel ? {} : undefined, current.signal);
    if (request !== current) return;
    clearTimeout(timer);

    const status = answer.id && answer.status;
    if (status) {
      cancel = false;
      pause = FIRST_PAUSE_MS;
    }
    // The pause counts from the question, so it slows only answers that came at once with no news.
    const delay = status && status !== seen ? 0 : askedAt + pause - Date.now();
    if (!status) pause = Math.min(pause * 2, LONGEST_PAUSE_MS);
    timer = setTimeout(() => void next(status), delay);
    report(answer);
  }

  void next();
  return () => {
    clearTimeout(timer);
    request?.abort();
    request = undefined;
  };
}
