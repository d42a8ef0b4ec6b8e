// The thread that reads one large file and ends.
import { parentPort, workerData } from 'node:worker_threads';
import { runJob, type Answer, type Job } from './reading-job.js';
import { isTransient } from './reading.js';

/** Few enough for the main thread to take in a few milliseconds. */
const SLICE = 1000;

try {
  const { entries, notes } = await runJob(workerData as Job);
  const slices = Array.from({ length: Math.ceil(entries.length / SLICE) }, (_, index) =>
    new TextEncoder().encode(JSON.stringify(entries.slice(index * SLICE, (index + 1) * SLICE))),
  );
  parentPort?.postMessage(
    { slices, notes } satisfies Answer,
    slices.map(({ buffer }) => buffer),
  );
} catch (error) {
  parentPort?.postMessage({
    failure: (error as Error).message,
    isTransient: isTransient(error),
  } satisfies Answer);
}
