import { InvalidArgumentError, type Command } from 'commander';
import { gatewayOption, parsePort, type GatewayChoice } from './server-commands.js';

function parseSeconds(text: string): number {
  if (/^[1-9]\d{0,8}$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number of seconds.');
}

export function addSetUpCommands(program: Command): void {
  program
    .command('init')
    .description('write .env, a sample catalogue and a page here; overwrites nothing')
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
}
