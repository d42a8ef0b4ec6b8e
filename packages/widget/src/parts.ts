import type * as form from './form/form.js';
import type * as price from './price/price.js';
import type * as review from './review/panel.js';

/** The code that is loaded only where a page needs it. A part shares no variable with the script. */
export interface Parts {
  form: typeof form;
  price: typeof price;
  review: typeof review;
}

/** Each entry point says how a part is fetched: by the bundler, or from the backend. */
export const partSource: { load?: (name: keyof Parts, endpoint: string) => Promise<unknown> } = {};

/** The parts that have arrived. */
export const parts: Partial<Parts> = {};

export async function loadPart<Name extends keyof Parts>(
  name: Name,
  endpoint: string,
): Promise<Parts[Name]> {
  return (parts[name] ??= (await partSource.load?.(name, endpoint)) as Parts[Name]);
}
