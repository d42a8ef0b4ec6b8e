import { recall, remember } from './tab-memory.js';

/** Sets the `mode` attribute of every widget on the page. */
export function setUpModePicker(): void {
  for (const choice of document.querySelectorAll<HTMLInputElement>('#mode input')) {
    choice.addEventListener('change', () => useMode(choice.value));
    if (choice.value === recall('mode')) choice.click();
  }
}

function useMode(mode: string): void {
  remember('mode', mode);
  for (const widget of document.querySelectorAll('payflow-checkout')) {
    widget.setAttribute('mode', mode);
  }
}
