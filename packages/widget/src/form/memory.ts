// Carries a form through the page loads of a redirect.

import { controlsOf } from './fields.js';

const SECRET = /passw|\bcc-|card.?(n[ou]|code|exp)|cv[cv]|csc\b|one-time|iban|\bssn\b/i;
const CARD_NUMBER = /^(\d[ -]?){13,19}$/;

/** A control's identity, and its value or what is ticked or selected in it. */
type Entry = [key: string, value: string];

function isKept(control: HTMLInputElement): boolean {
  const { type, name, id, value } = control;
  return (
    control.matches('input,select,textarea') &&
    // A hidden field belongs to the page, and may hold a token that the new page has renewed.
    !/hidden|file|submit|button|reset|image/.test(type) &&
    !SECRET.test([type, name, id, control.getAttribute('autocomplete')].join()) &&
    // A SKU may be a bar code, which is as long as a card's number.
    (name === 'sku' || !CARD_NUMBER.test(value))
  );
}

const isTicked = ({ type }: HTMLInputElement): boolean => type === 'radio' || type === 'checkbox';

function keyOf(control: HTMLInputElement): string {
  return [control.type, control.name || control.id, isTicked(control) && control.value].join();
}

function valueOf(control: HTMLInputElement): string {
  if (control instanceof HTMLSelectElement)
    return JSON.stringify([...control.selectedOptions].map(({ value }) => value));
  return isTicked(control) ? String(control.checked) : control.value;
}

export function save(element: Element, key: string): void {
  const entries = controlsOf(element)
    .filter(isKept)
    .map((control): Entry => [keyOf(control), valueOf(control)]);
  try {
    sessionStorage.setItem(key, JSON.stringify(entries));
  } catch {
    // Storage is blocked or full, so the form comes back with its defaults.
  }
}

/** Gives what was saved, and forgets it. */
export function take(key: string): Entry[] {
  try {
    const json = sessionStorage.getItem(key);
    sessionStorage.removeItem(key);
    return JSON.parse(json ?? '[]') as Entry[];
  } catch {
    return [];
  }
}

export function restore(element: Element, entries: Entry[]): void {
  const done = new Set<Element>();
  for (const [key, value] of entries) {
    // Looked up each time, because the page may add a field in answer to an earlier one.
    const control = controlsOf(element).find((each) => !done.has(each) && keyOf(each) === key);
    if (!control) continue;
    done.add(control);
    if (valueOf(control) === value) continue;
    if (control instanceof HTMLSelectElement) {
      const selected = JSON.parse(value) as string[];
      for (const option of control.options) option.selected = selected.includes(option.value);
    } else {
      // Through the prototype, or React would take the value for its own and ignore the event.
      const [name, given] = isTicked(control) ? ['checked', value === 'true'] : ['value', value];
      Reflect.set(Object.getPrototypeOf(control) as object, name, given, control);
    }
    if (control.type === 'radio' && !control.checked) continue;
    for (const type of ['input', 'change'])
      control.dispatchEvent(new Event(type, { bubbles: true }));
  }
}
