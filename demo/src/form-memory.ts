import { recall, remember } from './tab-memory.js';

/** Shows a visitor who comes back from PayPal the forms as they left them. */
export function keepForms(): void {
  document.querySelectorAll<HTMLInputElement>('form input').forEach((input, index) => {
    const key = `form.${input.type === 'radio' ? input.name : index}`;
    const kept = recall(key);
    if (kept !== null && input.type === 'radio') input.checked = input.value === kept;
    else if (kept !== null) input.value = kept;
    input.addEventListener('input', () => remember(key, input.value));
  });
}
