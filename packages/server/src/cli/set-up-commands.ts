import { InvalidArgumentError, Option, type Command } from 'commander';
import type { LinkOptions } from './link.js';
import { gatewayOption, parsePort, type GatewayChoice } from './server-commands.js';

const SECONDS_IN: Record<string, number> = { '': 1, h: 3600, d: 86_400 };

function parseSeconds(text: string): number {
  const [, count, unit = ''] = /^([1-9]\d*)([hd]?)$/.exec(text) ?? [];
  const seconds = Number(count) * (SECONDS_IN[unit] ?? NaN);
  if (seconds < 1e9) return seconds;
  throw new InvalidArgumentError(
    'It must be a whole number of seconds, or of hours or days like 12h or 30d, under 31 years.',
  );
}

export function addSetUpCommands(program: Command): void {
  program
    .command('init')
    .description('write .env and a sample shop here; overwrites nothing')
    .option('--port <port>', 'the port to serve on (default: PORT, else 3000)', parsePort)
    .addOption(gatewayOption())
    .action(async ({ port, gateway }: { port?: number } & GatewayChoice) => {
      (await import('./init.js')).init(port ?? parsePort(process.env.PORT || '3000'), gateway);
    });

  program
    .command('doctor')
    .description('check the settings, and find what the account accepts; moves no money')
    .option(
      '--full',
      'also approve, authorize, capture and refund 1.00, with a transcript on Payflow; never when live',
    )
    .option(
      '--register',
      "register this server's address for PayPal's REST webhooks, and print the id",
    )
    .action(async ({ full = false, register = false }: { full?: boolean; register?: boolean }) => {
      await (await import('./doctor/doctor.js')).doctor(full, register);
    });

  program
    .command('pin')
    .description('print a script tag with an integrity hash, and keep that version of the widget')
    .action(async () => {
      await (await import('./pin.js')).pin();
    });

  program
    .command('sign')
    .description('sign an order with PAYFLOW_ORDER_SECRET, for the "order" attribute')
    .argument('[file]', 'the order as JSON (default: standard input)')
    .option(
      '--expires-in <seconds>',
      'how long it can start a checkout (default: its "exp", else 3600)',
      parseSeconds,
    )
    .addHelpText(
      'after',
      `\nExample of an order:\n  {"reference":"A-1001","currency":"USD","items":[{"name":"Mug","unitPrice":"12.50"}]}`,
    )
    .action(async (file: string | undefined, { expiresIn }: { expiresIn?: number }) => {
      await (await import('./sign.js')).sign(file, expiresIn);
    });

  program
    .command('link')
    .description('print the address of a page that sells one item, or takes payment of an invoice')
    .addOption(
      new Option('--sku <sku>', 'an item of the catalogue, at its price of the day').conflicts([
        'amount',
        'currency',
        'reference',
        'description',
        'expiresIn',
      ]),
    )
    .option('--amount <amount>', "the invoice's total, like 120.00")
    .option('--currency <code>', 'its currency (default: PAYFLOW_CURRENCY)')
    .option('--reference <text>', 'your number for the invoice, which can be paid only once')
    .option('--description <text>', 'what it is for (default: the reference)')
    .option(
      '--expires-in <time>',
      'how long it can be paid, in seconds or like 12h or 90d (default: 30d)',
      parseSeconds,
    )
    .addHelpText(
      'after',
      `\nExamples:\n  payflow-checkout link --sku mug\n  payflow-checkout link --amount 120.00 --currency USD --reference INV-1001 --description "Logo design"`,
    )
    .action(async (options: LinkOptions) => {
      await (await import('./link.js')).link(options);
    });
}
