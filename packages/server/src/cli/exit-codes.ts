/** Scripts rely on these numbers, so they never change. */
export const EXIT = { done: 0, cannotRun: 1, badRequest: 2, refused: 3, notKnown: 4 } as const;

export const EXIT_HELP = `Exit codes:
  ${EXIT.done}  done
  ${EXIT.cannotRun}  could not run: the settings, the database or the gateway's address
  ${EXIT.badRequest}  bad input, or the state does not allow it; nothing was sent
  ${EXIT.refused}  the gateway refused
  ${EXIT.notKnown}  the outcome is not known yet, or is pending at PayPal`;

export function fail(error: unknown): void {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = EXIT.cannotRun;
}
