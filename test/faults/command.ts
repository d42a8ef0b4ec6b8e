import { inspect } from 'node:util';
import { Command, InvalidArgumentError, Option } from 'commander';
import { POSTGRES_URL } from '../support/database.js';
import { payflow } from './payflow.js';
import { rest } from './rest.js';
import { faultRun } from './run.js';
import { tableOf } from './table.js';

const GATEWAYS = { payflow, rest };

const wholeNumber = (least, most) => (text) => {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`It must be a whole number from ${least} to ${most}.`);
};

const command = new Command('npm run faults --')
  .description('Drives checkouts through failing servers, then reconciles the books.')
  .option('--count <n>', 'checkouts on each engine', wholeNumber(1, 100_000), 10_000)
  .option('--seed <n>', 'picks the buyers and the faults', wholeNumber(0, 2 ** 32), 1)
  .option('--minutes <n>', 'the time limit on each engine', wholeNumber(1, 240), 40)
  .addOption(new Option('--engine <name>', 'default: both').choices(['postgres', 'sqlite']))
  .addOption(
    new Option('--gateway <name>', 'the way to PayPal')
      .choices(Object.keys(GATEWAYS))
      .default('payflow'),
  )
  .parse();
const { count: total, seed, minutes, gateway, engine: chosen } = command.opts();
if (chosen !== 'sqlite' && !POSTGRES_URL) {
  command.error('Set TEST_DATABASE_URL to a PostgreSQL database, or pass --engine sqlite.');
}

function printCounts(title, rows) {
  console.log(`\n${title}`);
  for (const [name, number] of rows) console.log(`${String(number).padStart(8)}  ${name}`);
}

function report({ struck, logged, records, unknown, discrepancies }) {
  const statuses = {};
  for (const { status } of records) statuses[status] = (statuses[status] ?? 0) + 1;
  printCounts('Faults that struck', Object.entries(struck).sort());
  printCounts('Errors that each server logged', logged);
  printCounts('Records', Object.entries(statuses).sort());
  printCounts('Calls that stayed unknown, and were raised as checkout.needs_attention', [
    ['moved money', unknown.movedMoney],
    ['placed or released a hold', unknown.changedAHold],
    ['never ran', unknown.neverRan],
  ]);
  printCounts(
    'Discrepancies',
    discrepancies.map(({ name, found }) => [name, found.length]),
  );
  for (const { name, found } of discrepancies.filter(({ found }) => found.length > 0)) {
    console.error(
      `\nThe first of the ${name}:\n${inspect(found[0], { depth: 5, maxStringLength: 4000 })}`,
    );
    process.exitCode = 1;
  }
}

const results = [];
try {
  for (const engine of chosen ? [chosen] : ['postgres', 'sqlite']) {
    console.log(`${total} checkouts over ${gateway} on ${engine}, seed ${seed}`);
    const began = Date.now();
    const aborted = new Promise((_resolve, reject) => {
      const giveUp = (cause) => reject(new Error(`The run was stopped by ${cause}`));
      setTimeout(giveUp, minutes * 60_000, 'its time limit. Raise --minutes');
      process.once('SIGINT', giveUp).once('SIGTERM', giveUp);
    });
    const result = await faultRun({ engine, gateway: GATEWAYS[gateway], total, seed, aborted });
    results.push({ ...result, engine, total, seconds: Math.round((Date.now() - began) / 1000) });
    report(result);
    console.log();
  }
} catch (error) {
  console.error(error);
  process.exitCode = 1;
}
if (results.length > 0) console.log(tableOf(results, gateway));
// The buyers of a run that was stopped would otherwise keep trying.
process.exit();
