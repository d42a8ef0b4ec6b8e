import { open } from 'node:fs/promises';
import { basename } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { threadFile } from '../../core/index.js';
import { SIZE_LIMIT } from './formats/size-limit.js';
import { runJob, type Answer, type Entries, type Job } from './reading-job.js';
import { TransientError, type Notes } from './reading.js';

/** A text file up to this size takes less time to parse than a thread takes to start. */
const SMALL = 16 * 1024;

/**
 * Enough for the largest file allowed. A thread that needs more fails, and the server keeps
 * running.
 */
const THREAD_MEMORY_MB = 1024;

/** True if a file is worth a thread. Any workbook is, since even a small one can unpack to a lot. */
async function isSlow(path: string): Promise<boolean> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    if (size > SMALL) return size <= SIZE_LIMIT;
    return (await file.read(Buffer.alloc(2))).buffer.toString() === 'PK';
  } finally {
    await file.close();
  }
}

async function askThread(file: string, job: Job): Promise<Answer> {
  const { Worker } = await import('node:worker_threads');
  return new Promise((resolve, reject) => {
    const fail = ({ message }: Error): void => {
      reject(new Error(`${basename(job.path)}: it could not be read: ${message}`));
    };
    // The host's own flags and preloaded modules are not for this thread.
    new Worker(file, {
      workerData: job,
      execArgv: [],
      resourceLimits: { maxOldGenerationSizeMb: THREAD_MEMORY_MB },
    })
      .once('message', resolve)
      .once('error', fail)
      .once('exit', () => {
        fail(new Error('its thread ended early'));
      });
  });
}

/** Reads a file without holding up requests, and passes each of its entries to `take`. */
export async function readInBackground<Kind extends keyof Entries>(
  job: Job<Kind>,
  take: (entry: Entries[Kind]) => void,
): Promise<Notes> {
  // If the file does not open, go on, so that the reader throws its clearer error.
  const file = (await isSlow(job.path).catch(() => false)) && threadFile('reading-thread');
  if (!file) {
    const { entries, notes } = await runJob(job);
    entries.forEach(take);
    return notes;
  }
  const answer = await askThread(file, job);
  if ('failure' in answer) throw new (answer.isTransient ? TransientError : Error)(answer.failure);
  for (const slice of answer.slices) {
    await setImmediate();
    (JSON.parse(new TextDecoder().decode(slice)) as Entries[Kind][]).forEach(take);
  }
  return answer.notes;
}
