import { recall, remember } from '../tab-memory.js';
import { type Field, fields } from './fields.js';

/** Each field's text, by name. A ticked box is "on". */
const chosen = new Map(
  fields.map(({ name, initial = '' }) => [name, recall(`playground.${name}`) ?? initial]),
);

export function valueOf(name: string): string {
  return chosen.get(name) ?? '';
}

export function choose(name: string, value: string): void {
  chosen.set(name, value);
  remember(`playground.${name}`, value);
}

export function applies({ sells }: Field): boolean {
  return !sells || sells === valueOf('sells');
}

/** Why a value is left out. The backend judges the rest, and its refusal shows as an event. */
export function faultOf({ name, like }: Field): string | undefined {
  const value = valueOf(name).trim();
  if (!value) return undefined;
  // CSS closes an open bracket at the end of a value, but in a list it would swallow the next one.
  if (like && !CSS.supports(`(${like}: ${value}) and (top: 0)`)) return `Not a CSS ${like}`;
  if (name === 'texts' && !isTexts(value)) return 'Not a JSON object of texts';
  return undefined;
}

function isTexts(json: string): boolean {
  try {
    const texts: unknown = JSON.parse(json);
    if (typeof texts !== 'object' || !texts || Array.isArray(texts)) return false;
    return Object.values(texts).every((text) => typeof text === 'string');
  } catch {
    return false;
  }
}

/** The attributes that differ from the defaults, for both the preview and the snippet. */
export function chosenAttributes(): Map<string, string> {
  const attributes = new Map<string, string>();
  const styles = [];
  // What is sold comes first, as one would write it.
  for (const field of fields.toSorted((a, b) => Number(!a.sells) - Number(!b.sells))) {
    const { name, label, fallback, like, input } = field;
    const value = valueOf(name).trim();
    if (label || !applies(field) || !value || value === fallback || faultOf(field)) continue;
    if (like) styles.push(`${name}: ${value}`);
    else attributes.set(name, input === 'checkbox' ? '' : value);
  }
  if (styles.length > 0) attributes.set('style', styles.join('; '));
  return attributes;
}
