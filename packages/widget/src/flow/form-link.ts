import type { ReactiveController } from 'lit';
import type { FormFlow } from '../form/form.js';
import { formOf } from '../page/form.js';
import { loadPart, parts } from '../parts.js';
import { type Button, updateAll } from './buttons.js';

type Flow = Button & FormFlow;

/** Loads the code for a button's form, and has it watch the form while the button is in the page. */
export class FormLink implements ReactiveController {
  readonly #flow: Flow;
  #hasAsked?: boolean;
  #watch?: AbortController;

  constructor(flow: Flow) {
    this.#flow = flow;
    flow.host.addController(this);
  }

  /** Resolves once the code has arrived and has restored the form. */
  load(): Promise<void> {
    return loadPart('form', this.#flow.endpoint).then(() => {
      this.hostUpdate();
      updateAll();
    });
  }

  hostUpdate(): void {
    const flow = this.#flow;
    const { host } = flow;
    if (this.#watch || !host.isConnected || !formOf(host)) return;
    // Without `from-form`, the code has nothing to do until there is a checkout.
    if (!host.fromForm && flow.state.name === 'idle') return;
    if (parts.form) {
      parts.form.watchForm(flow, (this.#watch = new AbortController()).signal);
    } else if (!this.#hasAsked) {
      this.#hasAsked = true;
      this.load().catch(console.error);
    }
  }

  hostDisconnected(): void {
    this.#watch?.abort();
    this.#watch = undefined;
  }
}
