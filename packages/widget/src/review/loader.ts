import type { Flow } from '../flow/flow.js';
import type { Language } from '../page/language.js';
import { loadPart, parts } from '../parts.js';

/** Shows the review panel while the checkout is under review, and loads its code only then. */
export class PanelLoader {
  /** The page's security policy or the network kept the panel from loading. */
  failed = false;

  #isLoading = false;

  show(flow: Flow, button: HTMLElement, language: Language, look: string): void {
    // Keep the panel, and the chosen shipping option, while Pay awaits its answer or the network is
    // down.
    const { state } = flow;
    const checkout = state.visit && state.checkout?.review && state.checkout;
    if (checkout && !this.#isLoading) {
      this.#isLoading = true;
      void loadPart('review', flow.endpoint)
        .catch(() => (this.failed = true))
        .then(() => flow.host.requestUpdate());
    }
    parts.review?.showPanel(button, checkout, language, look, flow);
  }
}
