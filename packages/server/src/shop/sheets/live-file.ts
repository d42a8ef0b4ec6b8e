import { stat } from 'node:fs/promises';
import { basename } from 'node:path';
import type { Log } from '../../core/index.js';
import { mayPass, type Notes } from './reading.js';

async function fingerprint(path: string): Promise<string> {
  const found = await stat(path).catch(() => undefined);
  return found ? `${found.ino} ${found.size} ${found.mtimeMs} ${found.ctimeMs}` : 'missing';
}

/** A fault that may pass is tried again at the next few looks, and then at every twentieth. */
const isDue = (looks: number): boolean => looks < 5 || looks % 20 === 0;

export interface Content {
  size: number;
  notes: Notes;
}

/** A file as it last stood in good order. Polled, since editors replace files in many ways. */
export class LiveFile<Value extends Content> {
  value?: Value;
  #read = '';
  #seen = '';
  #reported = '';
  #looksSinceFault?: number;

  constructor(
    private readonly subject: string,
    private readonly path: string,
    private readonly read: (last?: Value) => Promise<Value>,
    private readonly log: Log,
  ) {}

  /** The first reading, which throws if the file is broken. */
  async load(): Promise<void> {
    this.#read = this.#seen = await fingerprint(this.path);
    this.#take(await this.read(), 'loaded');
  }

  /** Has the next look read the file, edited or not. */
  forget(): void {
    this.#read = '';
  }

  /** Takes an edit once it has stood unchanged for two looks: half a file could hold half a price. */
  async refresh(): Promise<void> {
    const now = await fingerprint(this.path);
    const isSteady = now === this.#seen;
    this.#seen = now;
    if (!isSteady) return;
    if (now !== this.#read) this.#looksSinceFault = undefined;
    else if (this.#looksSinceFault === undefined || !isDue((this.#looksSinceFault += 1))) return;
    this.#read = now;
    try {
      const value = await this.read(this.value);
      if ((await fingerprint(this.path)) !== now) return;
      this.#reported = '';
      this.#looksSinceFault = undefined;
      this.#take(value, 'reloaded');
    } catch (error) {
      this.#looksSinceFault = mayPass(error) ? (this.#looksSinceFault ?? 0) : undefined;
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
