import { setTimeout as sleep } from 'node:timers/promises';
import { HOUR, LEASE, MINUTE } from '../../packages/server/src/core/time.js';
import { gatherAccounts } from './accounts.js';
import { catchUpOnDisputes, resolveUnknownCalls } from './by-hand.js';
import { diceFor } from './dice.js';
import { finishStory } from './disputes.js';
import { addExport } from './export.js';
import { GATEWAY_TIMEOUT_SECONDS, injectFaults } from './faults.js';
import { sendLateMessages } from './messages.js';
import { purchase } from './purchases.js';
import { reconcile } from './reconcile.js';
import { createRig } from './rig.js';
import { reconcileStock } from './stock.js';

const SERVERS = { postgres: 2, sqlite: 1 };
const BUYERS_AT_ONCE = 64;
const CHECKOUTS_PER_KILL = 500;
const FEWEST_KILLS = 3;
const CHECKOUTS_PER_SILENCE = 2000;

/** Past the life of a token, then past the next inquiry, and within the time for resends. */
const CLOCK_JUMPS = [3.1 * HOUR, 5.5 * HOUR];

async function drive(run, total) {
  const { rig, seed, count, upsets } = run;
  const dice = diceFor(seed, 'kills');
  const gap = Math.min(CHECKOUTS_PER_KILL, Math.ceil(total / FEWEST_KILLS));
  const silenceGap = Math.min(CHECKOUTS_PER_SILENCE, total);
  /** One upset at a time, because a server cannot start on a locked database. */
  let calm = Promise.resolve();
  let next = 0;

  async function killOne() {
    // A restart would cure a silence, so the second server has to get over it by itself.
    const isHealing = Date.now() < upsets.silenceEndsAt;
    const server = rig.servers[dice.below(isHealing ? 1 : rig.servers.length)];
    upsets.restartedAt = Infinity;
    await server.stop('SIGKILL');
    count('servers killed');
    await server.start();
    upsets.restartedAt = Date.now();
  }

  async function silenceDatabase() {
    upsets.silenceEndsAt = Infinity;
    await rig.link.silence();
    count('silences of the database');
    upsets.silenceEndsAt = Date.now() + rig.link.healsIn;
  }

  async function buyInTurn() {
    while (next < total) {
      const number = next++;
      await purchase(run, number);
      if (number % gap === Math.floor(gap / 2)) await (calm = calm.then(killOne));
      if (number % silenceGap === Math.floor(silenceGap / 3))
        await (calm = calm.then(silenceDatabase));
    }
  }

  await Promise.all(Array.from({ length: BUYERS_AT_ONCE }, buyInTurn));
}

/** Waits until no work is due or leased. What is left after a minute shows as a discrepancy. */
async function untilIdle(rig, clockAheadMs) {
  for (const deadline = Date.now() + MINUTE; Date.now() < deadline; await sleep(250)) {
    const due = (query) => query.where('due_at', '<=', Date.now() + clockAheadMs + LEASE).limit(1);
    const work = [
      await rig.select('payflow_checkouts', due),
      await rig.select('payflow_deliveries', due),
    ];
    if (work.flat().length === 0) return;
  }
}

/** Lets everything end that can. The servers' clock is moved, so that no backoff is waited out. */
export async function drain(run) {
  const { rig, seed, count } = run;
  const { simulator } = rig;
  const dice = diceFor(seed, 'eChecks');
  for (const clockAheadMs of CLOCK_JUMPS) {
    await rig.stop('SIGTERM');
    await rig.start({ clockAheadMs });
    await untilIdle(rig, clockAheadMs);
    for (const { ppref } of simulator.ledger().filter(({ status }) => status === 'pending')) {
      const bounces = dice.chance(0.3);
      count(bounces ? 'eChecks bounced' : 'eChecks cleared');
      simulator[bounces ? 'bounce' : 'clear'](ppref);
    }
    for (const plan of run.plans) finishStory(run, plan);
    await simulator.flushIpns();
    if (clockAheadMs === CLOCK_JUMPS[0]) await sendLateMessages(run);
    else await catchUpOnDisputes(run);
    await untilIdle(rig, clockAheadMs);
  }
}

/** The records are read before a person resolves what stayed unknown, and the export after that. */
export async function closeBooks(run) {
  const accounts = await gatherAccounts(run.rig, run.plans);
  await resolveUnknownCalls(run, accounts);
  await addExport(run.rig, accounts);
  return accounts;
}

/** What the buyers, the shop and the faults of one run share. */
export function newRun(rig, seed, shareDisputed = 0.3) {
  const struck = {};
  return {
    rig,
    seed,
    shareDisputed,
    struck,
    count: (name) => (struck[name] = (struck[name] ?? 0) + 1),
    plans: [],
    /** The scarce lines of the buyers who were told at once that they were sold out. */
    refusedAtTheClick: [],
    /** Finds a plan by whatever a call or a notification names. */
    plansByKey: new Map(),
    /** When the latest kill and revocation were, and by when the latest silence must be over. */
    upsets: { restartedAt: 0, revokedAt: 0, silenceEndsAt: 0 },
  };
}

/** One whole run on one engine. It gives up, and cleans up, when `aborted` rejects. */
export async function faultRun({ engine, gateway, total, seed, aborted }) {
  const rig = await createRig({
    engine,
    gateway,
    serverCount: SERVERS[engine],
    buyers: total,
    env: { PAYFLOW_TIMEOUT_SECONDS: String(GATEWAY_TIMEOUT_SECONDS) },
  });
  const run = newRun(rig, seed);
  const { count, struck } = run;

  async function play() {
    await rig.start();
    const faults = injectFaults(run);
    await drive(run, total);
    faults.stop();
    await drain(run);
    const counts = await rig.select('payflow_counts');
    const accounts = await closeBooks(run);
    const records = accounts.flatMap(({ record }) => record ?? []);
    const result = reconcile(accounts, faults.requestIds());
    for (const { failure } of records.flatMap(({ operations }) => operations)) {
      if (failure) count(`operations refused: ${failure}`);
    }
    for (const { failure } of records)
      if (failure?.code === 'sold_out') count('sold out on return');
    result.discrepancies.push(...reconcileStock(accounts, counts, run.refusedAtTheClick));
    const logged = rig.servers.flatMap((server) => Object.entries(server.errors));
    const crashes = rig.servers.flatMap((server) => server.crashes);
    result.discrepancies.push({ name: 'servers that ended by themselves', found: crashes });
    return { ...result, records, ledger: rig.simulator.ledger(), struck, logged };
  }

  try {
    return await Promise.race([play(), aborted]);
  } finally {
    await rig.close();
  }
}
