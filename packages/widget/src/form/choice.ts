import { controlsOf } from './fields.js';

/** Radio buttons whose `required` is lifted while the box beside them has the answer. */
const excused = new WeakSet<Element>();

const isBox = ({ type }: HTMLInputElement): boolean => /^(text|number|tel)$/.test(type);

/** Where presets and an "Other" box share a name, leaves only what the buyer chose last. */
export function keepLastChoice(element: Element, chosen: HTMLInputElement): void {
  if (!/^(amount|quantity|sku)$/.test(chosen.name)) return;
  for (const other of controlsOf(element)) {
    if (other.name !== chosen.name) continue;
    const isTyped = isBox(chosen) && !!chosen.value;
    if (isBox(other)) {
      if (!isBox(chosen) && chosen.value) other.value = '';
    } else if (/radio|select/.test(other.type)) {
      if (other.required) excused.add(other);
      if (excused.has(other)) other.required = !isTyped;
      if (!isTyped) continue;
      // A radio button with no value stands for "Other".
      if (other.type === 'radio') other.checked = !other.value;
      else other.value = '';
    }
  }
}
