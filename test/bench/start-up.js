import { execFile } from 'node:child_process';
import { join, resolve } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { alternate, median, ms, timed, times } from './figures.js';
import { PUBLIC_URL, scratchFolder, sqliteDatabase, start, startGateway } from './processes.js';

const ROUNDS = 11;
const PROBE = ['--expose-gc', '--import', new URL('memory-probe.js', import.meta.url).href];

const megabytes = (bytes) => `${Math.round(bytes / 2 ** 20)} MB`;

/** A checkout of the repository, with a database of its own. */
function installation(folder, { url }) {
  return {
    entry: pathToFileURL(resolve(folder, 'packages/server/dist/index.js')).href,
    bin: join(resolve(folder), 'packages/server/bin/payflow-checkout.js'),
    env: {
      DATABASE_URL: sqliteDatabase(),
      // In the simulator's environment, the server would load the simulator.
      PAYFLOW_ENV: 'sandbox',
      PAYFLOW_PARTNER: 'partner',
      PAYFLOW_VENDOR: 'vendor',
      PAYFLOW_PASSWORD: 'password',
      PAYFLOW_PUBLIC_URL: PUBLIC_URL,
      PAYFLOW_GATEWAY_URL: url,
      PAYFLOW_PAYPAL_URL: url,
      PAYFLOW_REST_URL: url,
      PAYFLOW_IPN_URL: url,
    },
  };
}

const starting = (script, args, env) => async () => {
  let server;
  const elapsed = await timed(async () => (server = await start(script, args, env, PROBE)));
  await pause(1500);
  const { rss } = await server.ask();
  await server.stop();
  return { elapsed, rss };
};

/** The first round is not counted: it makes the tables and fills the system's file cache. */
async function inTurn(contenders) {
  await alternate(1, contenders);
  return alternate(ROUNDS, contenders);
}

async function applicationRows(installations) {
  const results = await inTurn([
    starting('three-libraries.js', [], {}),
    ...installations.map(({ entry, env }) => starting('button-only.js', [entry], env)),
  ]);
  return [
    ['Start-up with one button', 'elapsed', ms, 'At most 1.5×'],
    ['Its idle memory', 'rss', megabytes, 'At most 1.3×'],
  ].flatMap(([name, figure, format, target]) => {
    const [least, ours, released] = results.map((rounds) => median(rounds.map((r) => r[figure])));
    return [
      [name, format(ours), `Three libraries: ${format(least)}`, times(ours, least), target],
      ...(released
        ? [['', '', `The release: ${format(released)}`, times(ours, released), '']]
        : []),
    ];
  });
}

async function commandRow(command, installations) {
  const cwd = scratchFolder();
  const results = await inTurn(
    installations.map(({ bin, env }) => {
      const run = () => promisify(execFile)(process.execPath, [bin, command], { cwd, env });
      return () => timed(run);
    }),
  );
  const [ours, released] = results.map(median);
  const beside = released ? [`The release: ${ms(released)}`, times(ours, released)] : ['', ''];
  return [`\`payflow-checkout ${command}\``, ms(ours), ...beside, ''];
}

export async function measure() {
  const gateway = await startGateway();
  const installations = [
    fileURLToPath(new URL('../..', import.meta.url)),
    process.env.BENCH_RELEASE,
  ]
    .filter(Boolean)
    .map((folder) => installation(folder, gateway));
  return [
    ...(await applicationRows(installations)),
    await commandRow('--help', installations),
    await commandRow('list', installations),
  ];
}
