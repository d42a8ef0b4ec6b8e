export function percentile(values, share) {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor(sorted.length * share))];
}

export const median = (values) => percentile(values, 0.5);

export const count = (value) => Math.round(value).toLocaleString('en');
export const ms = (value) => `${value < 100 ? value.toPrecision(2) * 1 : count(value)} ms`;
export const times = (ours, theirs) => `${(ours / theirs).toFixed(2)}×`;

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Runs the contenders in turn, round after round, so that a slow moment of the machine hits all. */
export async function alternate(rounds, contenders) {
  const results = contenders.map(() => []);
  for (let round = 0; round < rounds; round += 1) {
    for (const [index, contender] of contenders.entries()) results[index].push(await contender());
  }
  return results;
}
