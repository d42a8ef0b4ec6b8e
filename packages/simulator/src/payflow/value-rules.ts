/** Says what is wrong with a value, or nothing. */
export type Rule = (value: string) => string | undefined;
export type FieldRules = Record<string, Rule>;

// The manual does not say whether limits count bytes or characters. Bytes is the stricter reading.
export const text =
  (max: number): Rule =>
  (value) =>
    Buffer.byteLength(value) > max ? `is longer than ${max} bytes` : undefined;

export const like =
  (pattern: RegExp, expected: string): Rule =>
  (value) =>
    pattern.test(value) ? undefined : `must be ${expected}`;

export const oneOf =
  (...values: string[]): Rule =>
  (value) =>
    values.includes(value) ? undefined : `must be one of ${values.join(', ')}`;

export const url =
  (max: number, scheme = /^https?:\/\//i, expected = 'an http or https URL'): Rule =>
  (value) =>
    scheme.test(value) && URL.canParse(value) ? text(max)(value) : `must be ${expected}`;

/** For a field that is checked where it is read, because it has a RESULT of its own. */
export const checkedLater: Rule = () => undefined;
export const flag = oneOf('0', '1');
export const colour = like(/^[\da-f]{6}$/i, 'six hexadecimal digits');

export const reference = like(/^[a-z\d]{1,12}$/i, 'up to 12 letters and digits');
export const count = like(/^\d{1,9}$/, 'a whole number');
export const time = like(/^\d{14}$/, 'a time as yyyymmddhhmmss');
