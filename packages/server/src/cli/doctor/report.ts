import { EXIT } from '../exit-codes.js';
import { plainLines } from '../terminal.js';

/** Prints one result. Use `FAIL` if this shop's settings need what is broken, and `warn` if not. */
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
