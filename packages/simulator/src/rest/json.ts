/** Escapes slashes, so that a listener which parses an event and writes it again changes its bytes. */
export function writeJson(value: unknown): string {
  return JSON.stringify(value).replaceAll('/', '\\/');
}

/** The text of one member's value, exactly as it stands in a valid JSON object. */
export function rawMember(json: string, name: string): string | undefined {
  let depth = 0;
  let previous = '';
  let start: number | undefined;
  for (const { 0: token, index } of json.matchAll(/"[^"\\]*(?:\\.[^"\\]*)*"|[{}[\]:,]/g)) {
    if (depth === 1 && start !== undefined && (token === ',' || token === '}'))
      return json.slice(start, index).trim();
    if (depth === 1 && token === ':' && JSON.parse(previous) === name) start = index + 1;
    if (token === '{' || token === '[') depth += 1;
    if (token === '}' || token === ']') depth -= 1;
    previous = token;
  }
  return undefined;
}
