import { find } from './find.js';
import { recall, remember } from './tab-memory.js';

interface Line {
  sku: string;
  quantity: number;
  /** For display only: the backend prices the cart from its catalogue. */
  cents: number;
}

const mostOfOneItem = 9;
const dollars = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD' });

/** Keeps the widget's `items` attribute, and the total, in step with the quantities. */
export function setUpCart(): void {
  const widget = find('#cart payflow-checkout', HTMLElement);
  const total = find('#total', HTMLOutputElement);
  const products = [...document.querySelectorAll<HTMLElement>('#cart .product')];
  const lines = products.map((product) => setUpLine(product, update));

  function update(): void {
    const chosen = lines.filter((line) => line.quantity > 0);
    const cents = chosen.reduce((sum, line) => sum + line.cents * line.quantity, 0);
    total.value = dollars.format(cents / 100);
    widget.setAttribute('items', JSON.stringify(chosen, ['sku', 'quantity']));
    widget.toggleAttribute('disabled', chosen.length === 0);
  }
  update();
}

function setUpLine(product: HTMLElement, onChange: () => void): Line {
  const { sku = '', cents } = product.dataset;
  const count = find('output', HTMLOutputElement, product);
  count.value = recall(`cart.${sku}`) ?? count.value;
  const line = { sku, quantity: Number(count.value), cents: Number(cents) };

  for (const button of product.querySelectorAll('button')) {
    button.addEventListener('click', () => {
      const wanted = line.quantity + Number(button.dataset.step);
      line.quantity = Math.min(Math.max(wanted, 0), mostOfOneItem);
      count.value = String(line.quantity);
      remember(`cart.${sku}`, count.value);
      onChange();
    });
  }
  return line;
}
