import { EXIT } from '../exit-codes.js';
import { plainLines } from '../terminal.js';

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
