import { join, resolve } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { alternate, median, ms, timed, times } from './figures.js';
import { sqliteDatabase, startBackend, startGateway } from './processes.js';

const ROUNDS = 11;

export async function measure() {
  const release = process.env.BENCH_RELEASE;
  if (!release) {
    console.error('Skipped start-up: set BENCH_RELEASE to a built checkout of the last release.');
    return [];
  }
  const gateway = await startGateway();
  const contenders = [
    undefined,
    join(resolve(release), 'packages/server/bin/payflow-checkout.js'),
  ].map((command) => {
    const database = sqliteDatabase();
    return async () => {
      let backend;
      const options = { command, probed: true, webhook: false };
      const elapsed = await timed(
        async () => (backend = await startBackend(gateway, database, options)),
      );
      await pause(1500);
      const { rss } = await backend.ask();
      await backend.stop();
      return { elapsed, megabytes: rss / 2 ** 20 };
    };
  });
  // The first start makes the tables.
  await alternate(1, contenders);
  const results = await alternate(ROUNDS, contenders);
  return [
    ['Start-up, with no extra set up', 'elapsed', ms],
    ['Idle memory, likewise', 'megabytes', (value) => `${Math.round(value)} MB`],
  ].map(([name, figure, format]) => {
    const [ours, released] = results.map((rounds) => median(rounds.map((round) => round[figure])));
    return [
      name,
      format(ours),
      `The release: ${format(released)}`,
      times(ours, released),
      'At most 1.1×',
    ];
  });
}
