import { setTimeout as pause } from 'node:timers/promises';
import { buyerOf, repeat } from './buyer.js';
import { alternate, count, median, timed, times } from './figures.js';
import {
  postgresDatabase,
  sqliteDatabase,
  startBackend,
  startGateway,
  startRelay,
} from './processes.js';

const [ROUNDS, CHECKOUTS, AT_ONCE] = [5, 3000, 64];

/** A round ends when the webhook has had an event for each checkout, which also proves them paid. */
function round(server, gateway) {
  const { buy } = buyerOf(server);
  return async () => {
    const before = await gateway?.ask();
    const elapsed = await timed(async () => {
      await repeat(CHECKOUTS, AT_ONCE, buy);
      while (gateway && (await gateway.ask()).events < before.events + CHECKOUTS) await pause(2);
    });
    return (CHECKOUTS / elapsed) * 1000;
  };
}

export async function measure() {
  const gateway = await startGateway();
  const contenders = [
    ['SQLite', round(await startBackend(gateway), gateway), 'At least 0.6×'],
    [
      'SQLite, with the event stored and no webhook',
      round(await startBackend(gateway, sqliteDatabase(), { webhook: false })),
      '',
    ],
  ];
  if (process.env.TEST_DATABASE_URL) {
    contenders.push([
      'PostgreSQL',
      round(await startBackend(gateway, await postgresDatabase()), gateway),
      'At least 0.4×',
    ]);
  } else {
    console.error('Skipped PostgreSQL: set TEST_DATABASE_URL.');
  }
  const rounds = [round(await startRelay(gateway)), ...contenders.map(([, run]) => run)];
  await alternate(1, rounds);
  const [relay, ...ours] = (await alternate(ROUNDS, rounds)).map(median);
  return contenders.map(([name, , target], index) => [
    `Checkouts a second: ${name}`,
    count(ours[index]),
    `Relay: ${count(relay)}`,
    times(ours[index], relay),
    target,
  ]);
}
