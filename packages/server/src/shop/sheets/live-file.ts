import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Log } from '../../core/index.js';
import { isTransient, type Notes } from './reading.js';

async function fingerprint(path: string): Promise<string> {
  const found = await stat(path).catch(() => undefined);
  return found ? `${found.ino} ${found.size} ${found.mtimeMs} ${found.ctimeMs}` : 'missing';
}

/** A transient error is retried at the next few polls, and then at every twentieth. */
const isDue = (polls: number): boolean => polls < 5 || polls % 20 === 0;

export interface Content {
  size: number;
  notes: Notes;
}

/** Keeps the last valid content of a file. It polls, since editors replace files in many ways. */
export class LiveFile<Value extends Content> {
  value?: Value;
  #read = '';
  #seen = '';
  #reported = '';
  #pollsSinceError?: number;

  constructor(
    private readonly subject: string,
    private readonly path: string,
    private readonly read: (last?: Value) => Promise<Value>,
    private readonly log: Log,
  ) {}

  /** Loads the file for the first time, and throws if it is broken. */
  async load(): Promise<void> {
    this.#read = this.#seen = await fingerprint(this.path);
    this.#take(await this.read(), 'loaded');
  }

  /** Makes the next poll read the file, even if it has not changed. */
  forget(): void {
    this.#read = '';
  }

  /**
   * Reloads an edited file once two polls find it the same: a half-written file could hold half a
   * price.
   */
  async refresh(): Promise<void> {
    const now = await fingerprint(this.path);
    const isSteady = now === this.#seen;
    this.#seen = now;
    if (!isSteady) return;
    if (now !== this.#read) this.#pollsSinceError = undefined;
    else if (this.#pollsSinceError === undefined || !isDue((this.#pollsSinceError += 1))) return;
    this.#read = now;
    try {
      const value = await this.read(this.value);
      if ((await fingerprint(this.path)) !== now) return;
      this.#reported = '';
      this.#pollsSinceError = undefined;
      this.#take(value, 'reloaded');
    } catch (error) {
      this.#pollsSinceError = isTransient(error) ? (this.#pollsSinceError ?? 0) : undefined;
      if (this.#reported === now) return;
      this.#reported = now;
      this.log.error(
        { cause: (error as Error).message },
        `the edited ${this.subject} is broken, so the last good one stays`,
      );
    }
  }

  #take(value: Value, verb: string): void {
    this.value = value;
    const { source, used, ignored, skipped, warnings } = value.notes;
    const fileName = basename(this.path);
    this.log.info(
      { fileName, items: value.size, source, used, ignored, skipped },
      `${this.subject} ${verb}`,
    );
    for (const warning of warnings) this.log.warn(`${fileName}: ${warning}`);
  }
}
