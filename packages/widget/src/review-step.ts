import type { Flow } from './flow.js';
import type { Language } from './language.js';
import type { renderPanel } from './review/panel.js';
import type { View } from './view.js';

export interface PanelModule {
  renderPanel: typeof renderPanel;
}

/** Each entry point says how the panel's code is fetched: by the bundler, or from the script's folder. */
export const panelSource: { load?: () => Promise<PanelModule> } = {};

/** Shows the review panel while the checkout is under review, and loads its code only then. */
export class ReviewStep {
  /** The page's security policy or the network kept the panel from loading. */
  failed = false;

  #module?: PanelModule;
  #isLoading = false;

  show(flow: Flow, view: View, language: Language, look: string): void {
    // The panel stays while Pay awaits its answer or the network is away, and with it the buyer's pick.
    const checkout = flow.attempt && flow.checkout?.review && flow.checkout;
    if (checkout && !this.#isLoading) {
      this.#isLoading = true;
      void panelSource
        .load?.()
        .then(
          (module) => (this.#module = module),
          () => (this.failed = true),
        )
        .then(() => flow.host.requestUpdate());
    }
    const hadFocus = view.panel.matches(':focus-within');
    view.button.hidden = !!checkout && !!this.#module;
    this.#module?.renderPanel(view.panel, checkout, language, look, flow);
    if (hadFocus && !checkout) view.button.focus();
  }
}
