import type { Result } from '../../gateway/payflow/client/index.js';
import type { Fault } from '../../gateway/payflow/outcomes.js';
import { EXIT } from '../exit-codes.js';
import { plain, plainLines } from '../terminal.js';

/** `warn` is for what this shop's settings do not depend on, and `FAIL` for what they do. */
export function report(
  verdict: 'ok' | 'warn' | 'FAIL',
  subject: string,
  finding = '',
  cure = '',
): void {
  console.log(`${verdict.padEnd(6)}${subject}${finding && `: ${plainLines(finding)}`}`);
  if (cure) console.log(`      ${cure}`);
  if (verdict === 'FAIL') process.exitCode = EXIT.cannotRun;
}

export function describeAnswer(answer: Result<object> | Fault): string {
  return plain(
    answer instanceof Error
      ? answer.message
      : `RESULT ${answer.result}, ${answer.message || answer.meaning}`,
  );
}
