import { find } from './find.js';

const dollars = new Intl.NumberFormat('en-US', { style: 'currency', currency: 'USD' });

/** The plus and minus buttons and the subtotal, for show: the widget reads the form by itself. */
export function setUpCart(): void {
  const cart = find('#cart form', HTMLFormElement);
  const counts = [...cart.querySelectorAll<HTMLInputElement>('.stepper input')];

  function showSubtotal(): void {
    const cents = counts.reduce(
      (sum, { value, dataset }) => sum + Number(value) * Number(dataset.cents),
      0,
    );
    find('#total', HTMLOutputElement).value = dollars.format(cents / 100);
  }

  for (const count of counts) {
    for (const button of count.parentElement?.querySelectorAll('button') ?? []) {
      button.addEventListener('click', () => {
        count.stepUp(Number(button.dataset.step));
        count.dispatchEvent(new Event('input', { bubbles: true }));
      });
    }
  }
  cart.addEventListener('input', showSubtotal);
  showSubtotal();
}
