import { optionTexts } from '../orders/option-texts.js';
import type { Order } from '../orders/order.js';

const join = (parts: (string | undefined)[]): string => parts.filter(Boolean).join(', ');

/**
 * Joins a line's options, its description and the buyer's note. An option or a note that does not
 * fit is left out, because a truncated one could read as another choice.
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
