import { variableOf } from '../../packages/server/src/core/settings.js';
import { callCommand } from '../support/command-call.js';
import { emptyFolder, spawnCommand } from '../support/command.js';
import { stage } from '../support/stage.js';

/** A backend that sweeps only when told to, and the command with that backend's settings. */
export async function merchantStage(options = {}) {
  const backend = await stage({
    sweeping: false,
    intents: 'sale,authorization,order',
    ...options,
  });
  const { simulator, url, databaseUrl } = backend;
  const settings = { ...simulator.settings, publicUrl: url, databaseUrl };
  const env = Object.fromEntries(
    Object.entries(settings).map(([name, value]) => [variableOf(name), value]),
  );
  const cwd = await emptyFolder();
  const start = (line) => spawnCommand(line.split(' '), { cwd, env });
  const run = (line) => callCommand(line.split(' '), { cwd, env });
  async function runJson(line) {
    const { code, stdout, stderr } = await run(`${line} --json`);
    return { code, stderr, ...JSON.parse(stdout) };
  }
  return { ...backend, env, start, run, runJson };
}

/** The settings of a shop whose every checkout asks for this billing agreement. */
export function sellingAgreement(agreement) {
  return {
    priceOrder: () => ({
      currency: 'USD',
      items: [{ name: 'Tea club', unitPrice: '9.00' }],
      agreement: { description: 'Tea club', ...agreement },
    }),
  };
}
