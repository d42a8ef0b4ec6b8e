import { startSimulator } from '#simulator';
import type { MerchantAccount } from '../core/merchant-account.js';
import { variableOf } from '../core/settings.js';
import type { Listening } from './serve.js';

/** Runs the simulator by itself, and prints the settings that point a backend at it. */
export async function simulate(
  listening: Listening,
  gateway: MerchantAccount['gateway'],
): Promise<{ close(): Promise<void> }> {
  const simulator = await startSimulator(listening);
  const lines = Object.entries(
    gateway === 'rest' ? simulator.restSettings : simulator.settings,
  ).map(([name, value]) => `${variableOf(name)}=${value}`);
  console.log(
    `# The simulator is at ${simulator.url}. It is not PayPal, and no money moves.\n${lines.join('\n')}`,
  );
  return simulator;
}
