import { optionTexts } from '../orders/option-texts.js';
import type { Order } from '../orders/order.js';

const join = (parts: (string | undefined)[]): string => parts.filter(Boolean).join(', ');

/**
 * A line's options, its own description, and the note. The buyer's words go whole or not at all,
 * because a cut one would read as another choice.
 */
export function describeLine(
  { options, description }: Order['items'][number],
  maxBytes: number,
  note?: string,
): string | undefined {
  const fits = (parts: (string | undefined)[]): boolean =>
    Buffer.byteLength(join(parts)) <= maxBytes;
  const parts: (string | undefined)[] = [];
  for (const option of optionTexts(options)) if (fits([...parts, option])) parts.push(option);
  parts.push(description);
  if (fits([...parts, note])) parts.push(note);
  return join(parts) || undefined;
}
