/** The names and values of a request, an answer or a notification. */
export type Fields = Record<string, string>;

/** Leaves out what has no value, as PayPal does. */
export function present(fields: Record<string, string | undefined>): Fields {
  return Object.fromEntries(
    Object.entries(fields).filter((pair): pair is [string, string] => Boolean(pair[1])),
  );
}
