/** The requests of this process that wait for a record's status to change. */
export class Watchers {
  readonly #byRecord = new Map<string, Set<() => void>>();
  /** Set at shutdown: nobody should wait any longer. */
  released = false;

  /** Calls `listener` whenever the status may have changed, until the result is called. */
  add(id: string, listener: () => void): () => void {
    const listeners = this.#byRecord.get(id) ?? new Set();
    this.#byRecord.set(id, listeners.add(listener));
    return () => {
      if (listeners.delete(listener) && listeners.size === 0) this.#byRecord.delete(id);
    };
  }

  /** Wakes the watchers of one record, or with no id all of them. */
  wake(id?: string): void {
    for (const watched of id ? [id] : [...this.#byRecord.keys()]) {
      this.#byRecord.get(watched)?.forEach((listener) => listener());
    }
  }

  release(): void {
    this.released = true;
    this.wake();
  }
}
