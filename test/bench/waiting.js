import { once } from 'node:events';
import { connect } from 'node:net';
import { setTimeout as pause } from 'node:timers/promises';
import { buyerOf, repeat } from './buyer.js';
import { count } from './figures.js';
import { atEnd, sqliteDatabase, startBackend, startGateway } from './processes.js';

const [BUYERS, WATCH_MS] = [5000, 10_000];

async function watch(backend) {
  const before = await backend.ask();
  await pause(WATCH_MS);
  const { rss, queries } = await backend.ask();
  return { megabytes: rss / 1e6, queries: queries - before.queries };
}

export async function measure() {
  const [gateway, database] = [await startGateway(), sqliteDatabase()];
  // By another process, whose leftover memory would otherwise hide the cost.
  const filler = await startBackend(gateway, database);
  const ids = [];
  const { start } = buyerOf(filler);
  await repeat(BUYERS, 64, async () => ids.push((await start()).id));
  await filler.stop();

  const backend = await startBackend(gateway, database, { probed: true });
  const idle = await watch(backend);
  const before = await backend.ask();
  let answered = 0;
  await repeat(BUYERS, 50, async () => {
    const socket = connect(new URL(backend.url).port, '127.0.0.1');
    atEnd(() => socket.destroy());
    await once(socket, 'connect');
    socket.on('data', () => (answered += 1));
    socket.write(`GET /checkouts/${ids.pop()}?seen=open HTTP/1.1\r\nHost: shop\r\n\r\n`);
  });
  // Each request reads its record once as it arrives.
  while ((await backend.ask()).queries < before.queries + BUYERS) await pause(500);
  await pause(1000);
  const busy = await watch(backend);
  if (answered > 0) throw new Error(`${answered} requests did not wait. Is the machine busy?`);
  return [
    [
      'Memory with 5,000 buyers waiting',
      `${count(busy.megabytes)} MB`,
      `Idle: ${count(idle.megabytes)} MB`,
      `${count(busy.megabytes - idle.megabytes)} MB more`,
      'Under 100 MB',
    ],
    [
      'Queries in 10 s of that wait',
      count(busy.queries),
      `Idle: ${count(idle.queries)}`,
      `${count(busy.queries - idle.queries)} more`,
      'None for each',
    ],
  ];
}
