import type { Command } from 'commander';
import { PayflowCheckoutError, type ErrorCode } from '../../core/errors.js';
import type { Core } from '../../core/open.js';
import { SettingsError } from '../../core/settings.js';
import { EXIT } from '../exit-codes.js';
import { json, plain, plainLines } from '../terminal.js';
import { openForCommand } from './open.js';
import { InDoubtError } from './repeats.js';
import type { Report } from './reports.js';
import { Session, type Job } from './session.js';

const EXIT_OF_ERROR: Partial<Record<ErrorCode, number>> = {
  gateway_refused: EXIT.refused,
  gateway_credentials: EXIT.refused,
  gateway_unavailable: EXIT.cannotRun,
};

/** Replaces the API's field names, as in "limit: must be" or "give one as captureId", with flags. */
function withFlags(message: string, { options }: Command): string {
  const flags = new Map(options.map((option) => [option.attributeName(), option.long]));
  flags.set('idempotencyKey', '--key');
  return message.replace(
    /(?<=^|; )[a-z]+(?=:)|\b[a-z]+(?:[A-Z][a-z]+)+\b/g,
    (field) => flags.get(field) ?? field,
  );
}

function reportError(error: unknown, command: Command): Report {
  if (!(error instanceof PayflowCheckoutError)) {
    const message = error instanceof Error ? error.message : String(error);
    return {
      data: { error: { code: 'unavailable', message } },
      note: error instanceof SettingsError ? plainLines(message) : plain(message),
      exitCode: error instanceof InDoubtError ? EXIT.notKnown : EXIT.cannotRun,
    };
  }
  const { code, remaining } = error;
  const message = withFlags(error.message, command);
  return {
    data: { error: { code, message, remaining } },
    note: plain(message),
    exitCode: EXIT_OF_ERROR[code] ?? EXIT.badRequest,
  };
}

/** The result goes to stdout, and whatever is said about it to stderr. */
export async function print(command: Command, work: () => Promise<Report>): Promise<void> {
  const {
    data,
    text,
    note,
    exitCode = EXIT.done,
  } = await work().catch((error: unknown) => reportError(error, command));
  if (command.opts().json) console.log(json(data));
  else if (text) console.log(note ? `${text}\n` : text);
  if (note) console.error(note);
  process.exitCode = exitCode;
}

/** Runs one command's job on the merchant's database. */
export async function run<Options>(command: Command, job: Job<Options>): Promise<void> {
  const { json: asJson, key, ...options } = command.opts<{ json?: boolean; key?: string }>();
  let core: Core | undefined;
  await print(command, async () => {
    core = await openForCommand();
    // The API checks every field, so the options go to it as they came.
    const report = await job(new Session(core, key), options as Options, command.args[0] ?? '');
    return { text: report.describe?.(core.settings.timeZone), ...report };
  });
  // The outcome is stored and printed by now, so a failure to close must not fail the command.
  await core?.close().catch(() => undefined);
}
