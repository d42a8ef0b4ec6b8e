import type { Flow } from '../flow/flow.js';
import type { Language } from '../page/language.js';
import type { showPanel } from './panel.js';

export interface PanelModule {
  showPanel: typeof showPanel;
}

/** Each entry point says how the panel's code is fetched: by the bundler, or from the backend. */
export const panelSource: { load?: (endpoint: string) => Promise<PanelModule> } = {};

/** Shows the review panel while the checkout is under review, and loads its code only then. */
export class PanelLoader {
  /** The page's security policy or the network kept the panel from loading. */
  failed = false;

  #module?: PanelModule;
  #isLoading = false;

  show(flow: Flow, button: HTMLElement, language: Language, look: string): void {
    // Keep the panel, and the chosen shipping option, while Pay awaits its answer or the network is
    // down.
    const { state } = flow;
    const checkout = state.visit && state.checkout?.review && state.checkout;
    if (checkout && !this.#isLoading) {
      this.#isLoading = true;
      void panelSource
        .load?.(flow.endpoint)
        .then(
          (module) => (this.#module = module),
          () => (this.failed = true),
        )
        .then(() => flow.host.requestUpdate());
    }
    this.#module?.showPanel(button, checkout, language, look, flow);
  }
}
