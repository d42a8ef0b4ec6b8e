import type { Options } from './buyer-words.js';

/** Each option as people read it: `Colour: Green`. */
export const optionTexts = (options: Options = {}): string[] =>
  Object.entries(options).map(([name, value]) => `${name}: ${value}`);
