import { setMaxListeners } from 'node:events';
import type { Log } from './log.js';

/** Work that outlives the request that began it, so that shutdown can wait for it. */
export class Background {
  readonly #log: Log;
  readonly #running = new Set<Promise<unknown>>();
  readonly #timers: NodeJS.Timeout[] = [];
  readonly #stopping = new AbortController();

  constructor(log: Log) {
    this.#log = log;
    // Every delivery under way listens for it.
    setMaxListeners(0, this.stopping);
  }

  /** Aborts when shutdown begins. */
  get stopping(): AbortSignal {
    return this.#stopping.signal;
  }

  /** Makes shutdown wait for `work`. Its failure is the caller's to handle. */
  track<T>(work: Promise<T>): Promise<T> {
    const forget = (): boolean => this.#running.delete(work);
    this.#running.add(work);
    work.then(forget, forget);
    return work;
  }

  /** Tracks `work` and logs its failure. */
  run(name: string, work: Promise<unknown>): Promise<unknown> {
    return this.track(work.catch((err: unknown) => this.#log.error({ err }, `${name} failed`)));
  }

  /** Runs `task` now and then at every interval, never overlapping itself. */
  repeat(name: string, intervalMs: number, task: () => Promise<unknown>): void {
    let busy = false;
    const tick = (): void => {
      if (busy) return;
      busy = true;
      void this.run(name, task()).then(() => (busy = false));
    };
    this.#timers.push(setInterval(tick, intervalMs).unref());
    tick();
  }

  async idle(): Promise<void> {
    while (this.#running.size > 0) await Promise.allSettled(this.#running);
  }

  async stop(): Promise<void> {
    this.#timers.forEach(clearInterval);
    this.#stopping.abort();
    await this.idle();
  }
}
