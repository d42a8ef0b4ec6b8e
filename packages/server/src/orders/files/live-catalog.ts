import { stat } from 'node:fs/promises';
import type { Log } from '../../log.js';
import type { Catalog } from '../catalog.js';
import { readCatalog } from './catalog-file.js';

async function fingerprint(path: string): Promise<string> {
  const found = await stat(path).catch(() => undefined);
  return found ? `${found.ino} ${found.size} ${found.mtimeMs} ${found.ctimeMs}` : 'missing';
}

/** The catalogue as its file last stood in good order. Polled, since editors replace files in many ways. */
export class LiveCatalog {
  items: Catalog = new Map();
  #read = '';
  #seen = '';
  #reported = '';

  constructor(
    private readonly path: string,
    private readonly log: Log,
    private readonly files?: string,
  ) {}

  /** The first reading, which throws if the file is broken. */
  async load(): Promise<void> {
    this.#read = this.#seen = await fingerprint(this.path);
    this.items = await readCatalog(this.path, this.files);
  }

  /** Takes an edit once it has stood unchanged for two looks: half a file could hold half a price. */
  async refresh(): Promise<void> {
    const now = await fingerprint(this.path);
    const isSteady = now === this.#seen;
    this.#seen = now;
    if (!isSteady || now === this.#read) return;
    this.#read = now;
    try {
      const items = await readCatalog(this.path, this.files);
      if ((await fingerprint(this.path)) !== now) return;
      this.items = items;
      this.#reported = '';
      this.log.info({ items: items.size }, 'catalogue reloaded');
    } catch (error) {
      // A file that was locked may open at the next look, with nothing about it changed.
      if (((error as Error).cause as NodeJS.ErrnoException).syscall) this.#read = '';
      if (this.#reported === now) return;
      this.#reported = now;
      this.log.error(
        { cause: (error as Error).message },
        'the edited catalogue is broken, so the last good one stays',
      );
    }
  }
}
