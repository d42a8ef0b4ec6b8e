import { InvalidArgumentError, Option, type Command } from 'commander';
import { GATEWAYS, type MerchantAccount } from '../core/merchant-account.js';
import { readEnvironment } from './environment.js';
import { fail } from './exit-codes.js';
import type { Listening } from './serve.js';

const LOOPBACK = '127.0.0.1';

export function parsePort(text: string): number {
  if (/^\d{1,5}$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError(`The port must be a number from 0 to 65535, not "${text}".`);
}

export const gatewayOption = (): Option =>
  new Option('--gateway <name>', 'the way to PayPal').choices(GATEWAYS).default('payflow');

export interface GatewayChoice {
  gateway: MerchantAccount['gateway'];
}

/** The first signal shuts down in good order. A second one ends the process as usual. */
function stopOnSignal(running: { close(): Promise<void> }): void {
  const signals = ['SIGINT', 'SIGTERM'];
  const stop = (): void => {
    for (const signal of signals) process.off(signal, stop);
    running.close().catch(fail);
  };
  for (const signal of signals) process.on(signal, stop);
}

function serverCommand(
  program: Command,
  name: string,
  description: string,
  defaultPort: string,
): Command {
  return program
    .command(name)
    .description(description)
    .option(
      '--host <host>',
      `the address to listen on (default: ${name === 'serve' ? 'HOST, else ' : ''}${LOOPBACK})`,
    )
    .option('--port <port>', `the port, or 0 for a free one (default: ${defaultPort})`, parsePort);
}

export function addServerCommands(program: Command): void {
  serverCommand(
    program,
    'serve',
    'run the backend, with settings from the environment and .env',
    'PORT, else 3000',
  ).action(async ({ host, port }: Partial<Listening>) => {
    const environment = readEnvironment();
    const { serve } = await import('./serve.js');
    stopOnSignal(
      await serve(environment, {
        host: host ?? (environment.HOST || LOOPBACK),
        port: port ?? parsePort(environment.PORT || '3000'),
      }),
    );
  });

  serverCommand(program, 'simulate', 'run a stand-in for the gateway and for PayPal', '3001')
    .addOption(gatewayOption())
    .action(
      async ({ host = LOOPBACK, port = 3001, gateway }: Partial<Listening> & GatewayChoice) => {
        const { simulate } = await import('./simulate.js');
        stopOnSignal(await simulate({ host, port }, gateway));
      },
    );

  serverCommand(
    program,
    'demo',
    'run a demo shop on the simulator, with no settings',
    'PORT, else 3000',
  )
    .addOption(gatewayOption())
    .action(async ({ host = LOOPBACK, port, gateway }: Partial<Listening> & GatewayChoice) => {
      const { runDemo } = await import('./demo.js');
      stopOnSignal(await runDemo({ host, port, gateway }));
    });
}
