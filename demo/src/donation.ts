import { find } from './find.js';
import { recall, remember } from './tab-memory.js';

/** Hands the typed amount to the widget. The backend holds it to the same range. */
export function setUpDonation(): void {
  const widget = find('#donation payflow-checkout', HTMLElement);
  const gift = find('#gift', HTMLInputElement);

  function update(): void {
    remember('gift', gift.value);
    if (gift.validity.valid) widget.setAttribute('amount', gift.valueAsNumber.toFixed(2));
  }
  gift.value = recall('gift') ?? gift.value;
  gift.addEventListener('input', update);
  update();

  widget.addEventListener('payflow-start', (event) => {
    if (!gift.reportValidity()) event.preventDefault();
  });
}
