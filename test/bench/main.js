// Measures the product beside its peers, and prints the table in docs/internals/benchmarks.md.
import { cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { cleanUp } from './processes.js';

const MEASURES = [
  'size',
  'paint',
  'push',
  'round-trips',
  'throughput',
  'latency',
  'waiting',
  'scale',
  'search',
  'start-up',
  'reload',
  'codec',
];

const { positionals } = parseArgs({ allowPositionals: true });
if (positionals.some((name) => !MEASURES.includes(name))) {
  console.error(`Name any of: ${MEASURES.join(', ')}`);
  process.exit(2);
}

const memory = `${Math.round(totalmem() / 2 ** 30)} GB`;
console.log(
  `${cpus().length} cores of ${cpus()[0].model}, ${memory}, Node ${process.versions.node}\n`,
);
console.log('| Measure | Ours | Beside | Result | Target |\n|-|-|-|-|-|');
for (const name of positionals.length > 0 ? positionals : MEASURES) {
  try {
    const { measure } = await import(`./${name}.js`);
    for (const row of await measure()) console.log(`| ${row.join(' | ')} |`);
  } finally {
    await cleanUp();
  }
}
