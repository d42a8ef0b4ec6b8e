import { type Field, formOf } from '../page/form.js';

/** The only fields that are ever sent. The backend reads them as it reads a plain form's. */
export const SENT =
  /^(sku|amount|currency|period|note|email|reference|quantity|(quantity|option)\[.*\])$/s;

export function controlsOf(element: Element): HTMLInputElement[] {
  return [...(formOf(element)?.elements ?? [])] as HTMLInputElement[];
}

/**
 * Returns the form's fields that describe the purchase. A page may disable its form during
 * checkout, and FormData skips disabled controls, so those keep their `earlier` values.
 */
export function fieldsOf(element: Element, earlier: Field[] = []): Field[] {
  const controls = controlsOf(element);
  const data = new FormData(formOf(element) ?? undefined);
  for (const { name, type, checked } of controls) {
    // Left out, an unticked box would leave the element's attribute in force.
    if (type === 'checkbox' && !checked && /^(period|quantity\[)/.test(name)) data.append(name, '');
  }
  const frozen = earlier.filter(
    ([name]) =>
      !data.has(name) &&
      controls.some((control) => control.name === name && control.matches(':disabled')),
  );
  return [...frozen, ...data].filter(
    (field): field is Field => SENT.test(field[0]) && typeof field[1] === 'string',
  );
}
