import { Command } from 'commander';
import { packageVersion } from '../core/package-files.js';
import { EXIT, fail } from './exit-codes.js';
import { addAgreementCommands } from './merchant/agreements.js';
import { addCheckoutCommands } from './merchant/checkouts.js';
import { addEventCommands } from './merchant/events.js';
import { addExportCommand } from './merchant/export.js';
import { addProfileCommands } from './merchant/profiles.js';
import { addServerCommands } from './server-commands.js';
import { addSetUpCommands } from './set-up-commands.js';

/** Runs the command that `args` name, and sets the exit code. A server keeps running afterwards. */
export async function runProgram(args: string[]): Promise<void> {
  const program = new Command('payflow-checkout')
    .description('PayPal Express Checkout over the Payflow gateway')
    .version(packageVersion())
    .showHelpAfterError('Add --help for the usage.')
    .helpCommand(false)
    .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? EXIT.done : EXIT.badRequest));

  // These only declare commands. Each one imports the code that it needs when it runs.
  addSetUpCommands(program.commandsGroup('Setting up:'));
  addServerCommands(program.commandsGroup('Servers:'));
  addCheckoutCommands(program.commandsGroup('Payments:'));
  addExportCommand(program);
  addAgreementCommands(program.commandsGroup('Billing:'));
  addProfileCommands(program);
  addEventCommands(program.commandsGroup('Events:'));

  await program.parseAsync(args, { from: 'user' }).catch(fail);
}
