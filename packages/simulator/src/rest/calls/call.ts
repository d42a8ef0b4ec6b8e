import type { RestAccount } from '../account.js';

export interface Input {
  /** The id in the path, if there is one. */
  id: string;
  query: Record<string, string>;
  body: unknown;
  /** The body as it was sent. */
  text: string;
  authorization: string | undefined;
  /** The API's address, as the caller reached it. */
  base: string;
  requestId: string | undefined;
  /** What a fault makes of the call. */
  outcome?: 'echeck' | 'decline';
}

export interface Result {
  status: number;
  /** The status of a replay, where it differs. */
  replayStatus?: number;
  /** Gives the present state, so that a replay does too. A replay passes its own body. */
  view?: (repeated?: unknown) => object;
}

/** Synchronous, so that no other request can slip in while it runs. */
export type Run = (account: RestAccount, input: Input) => Result;
