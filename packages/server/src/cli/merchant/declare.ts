import { InvalidArgumentError, type Command } from 'commander';
import { EXIT_HELP } from '../exit-codes.js';
import type { Job } from './session.js';

/** The options of a command are named after the fields of the method's request. */
export type Fields<Method extends (id: string, request: never) => unknown> = Omit<
  NonNullable<Parameters<Method>[1]>,
  'idempotencyKey'
>;

export type Query<Api extends { list(query?: never): unknown }> = NonNullable<
  Parameters<Api['list']>[0]
>;

export type Option = [flags: string, help: string, parse?: (text: string) => unknown];

interface Declaration<Options> {
  usage: string;
  summary: string;
  /** What `--help` says after the summary. */
  details?: string;
  required?: Option[];
  options?: Option[];
  /** What follows the command's name. */
  examples: string[];
  /** False for a command that prints a format of its own. */
  hasJson?: boolean;
  job: Job<Options>;
}

export const KEY: Option = [
  '--key <text>',
  'your name for this request: repeating it never repeats the call (default: a new one)',
];

export const PAGING: Option[] = [
  ['--limit <count>', 'how many to list, up to 200 (default: 50)'],
  ['--cursor <id>', 'continue where an earlier list stopped'],
];

export const FILTERS: Option[] = [
  ['--reference <text>', "only those with this reference of the shop's"],
  ['--needs-attention', 'only those that a person must look into'],
  ['--created-from <time>', 'a date, like 2027-01-31, or an ISO time'],
  ['--created-before <time>', 'likewise'],
  ...PAGING,
];

export function wholeNumber(text: string): number {
  if (/^\d{1,9}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number.');
}

function pathOf(command: Command): string {
  return command.parent ? `${pathOf(command.parent)} ${command.name()}` : command.name();
}

/** Adds a command that works on the merchant's database. */
export function declare<Options>(
  parent: Command,
  {
    usage,
    summary,
    details,
    required = [],
    options = [],
    examples,
    hasJson = true,
    job,
  }: Declaration<Options>,
): void {
  const sentence = `${summary.charAt(0).toUpperCase()}${summary.slice(1)}.`;
  const command = parent
    .command(usage)
    .summary(summary)
    .description(details ? `${sentence} ${details}` : sentence);
  for (const option of [...required, ...options]) {
    const [flags, help, parse] = option;
    const isRequired = required.includes(option);
    const made = command
      .createOption(flags, isRequired ? `${help} (required)` : help)
      .makeOptionMandatory(isRequired);
    command.addOption(parse ? made.argParser(parse) : made);
  }
  const lines = examples.map((example) => `  ${pathOf(command)} ${example}`.trimEnd());
  if (hasJson) command.option('--json', 'print JSON, as the merchant routes answer');
  command
    .addHelpText('after', `\nExamples:\n${lines.join('\n')}\n\n${EXIT_HELP}`)
    .action(async () => {
      const { run } = await import('./run.js');
      await run(command, job);
    });
}

/** What `resolve` takes, for any kind of record. */
export const RESOLUTION = {
  summary: 'record what you found at PayPal for an unknown or pending outcome',
  details: 'It sends nothing. Look in the PayPal account first: what you record is believed.',
  required: [
    ['--outcome <outcome>', 'succeeded, failed, or checked to end a call for attention'],
  ] satisfies Option[],
  options: [
    ['--operation-id <id>', 'which operation, when several are unsettled'],
    ['--pnref <id>', "Payflow's id, from PayPal Manager; captures and refunds need it"],
    ['--ppref <id>', "PayPal's transaction id"],
    ['--agreement-id <baid>', 'the billing agreement, if the call made one'],
    ['--profile-id <id>', "the gateway's id of the profile, if the call made one"],
    ['--note <text>', 'what you found, for the record'],
  ] satisfies Option[],
};
