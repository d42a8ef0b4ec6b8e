import { setTimeout as pause } from 'node:timers/promises';
import { buyerOf, repeat } from './buyer.js';
import { alternate, percentile, timed } from './figures.js';
import { startBackend, startGateway, startRelay } from './processes.js';

const [ROUNDS, SECONDS, PER_SECOND, GATEWAY_MS] = [2, 15, 50, 300];

/** Buyers arrive by the clock, whether or not the earlier ones are done. */
async function arrivals(buy) {
  const start = performance.now();
  const checkouts = [];
  for (let index = 0; index < SECONDS * PER_SECOND; index += 1) {
    await pause(start + (index * 1000) / PER_SECOND - performance.now());
    checkouts.push(timed(buy));
  }
  return Promise.all(checkouts);
}

export async function measure() {
  const gateway = await startGateway(GATEWAY_MS);
  const buyers = [buyerOf(await startBackend(gateway)), buyerOf(await startRelay(gateway))];
  for (const { buy } of buyers) await repeat(1000, 250, buy);
  const [ours, relay] = (
    await alternate(
      ROUNDS,
      buyers.map(
        ({ buy }) =>
          () =>
            arrivals(buy),
      ),
    )
  ).map((rounds) => rounds.flat());
  return [
    ['median', 0.5, 10],
    ['p99', 0.99, 30],
  ].map(([name, share, target]) => {
    const [own, other] = [percentile(ours, share), percentile(relay, share)];
    return [
      `A checkout at 50 a second, ${name}`,
      `${own.toFixed(1)} ms`,
      `Relay: ${other.toFixed(1)} ms`,
      `${(own - other).toFixed(1)} ms more`,
      `Under ${target} ms`,
    ];
  });
}
