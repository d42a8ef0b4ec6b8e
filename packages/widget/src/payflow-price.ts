import { defaults } from './backend/ask.js';
import { buttons } from './flow/buttons.js';
import { readPurchase } from './flow/purchase.js';
import { languageFor, tagOf } from './page/language.js';
import { loadPart } from './parts.js';
import type { Shop } from './price/price.js';

const shop: Shop = [buttons, defaults, languageFor, tagOf, readPurchase];

/** Defines `<payflow-price>`, which only fetches the code that does its work. */
export function definePrice(): void {
  customElements.define(
    'payflow-price',
    class extends HTMLElement {
      connectedCallback(): void {
        loadPart('price', this.getAttribute('endpoint') || defaults.endpoint).then(
          (part) => part.watchPrice(this, shop),
          console.error,
        );
      }
    },
  );
}
