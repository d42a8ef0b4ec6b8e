import type { AnswerFields } from './call-format.js';

type Check = 'match' | 'mismatch' | 'unavailable';

/** Advice only: a payment can be approved with mismatches. Undefined when not reported. */
export interface Checks {
  address?: Check;
  postalCode?: Check;
  cardCode?: Check;
}

/** What the processor's own letter (PROCAVS) says of the street and the postal code. */
const PROCESSOR_LETTERS = [
  { letters: ['D', 'F', 'X', 'Y'], address: 'match', postalCode: 'match' },
  { letters: ['A', 'B'], address: 'match', postalCode: 'mismatch' },
  { letters: ['P', 'W', 'Z'], address: 'mismatch', postalCode: 'match' },
  { letters: ['C', 'N'], address: 'mismatch', postalCode: 'mismatch' },
] as const;

export function readChecks(fields: AnswerFields): Checks {
  const processor = readProcessorLetter(fields.PROCAVS);
  return {
    address: readCheck(fields.AVSADDR) ?? processor.address,
    postalCode: readCheck(fields.AVSZIP) ?? processor.postalCode,
    cardCode: readCheck(fields.CVV2MATCH),
  };
}

function readCheck(letter: string | undefined): Check | undefined {
  if (letter === undefined) return undefined;
  if (letter === 'Y') return 'match';
  return letter === 'N' ? 'mismatch' : 'unavailable';
}

function readProcessorLetter(letter: string | undefined): Checks {
  if (letter === undefined) return {};
  const row = PROCESSOR_LETTERS.find(({ letters }) => letters.some((known) => known === letter));
  return row ?? { address: 'unavailable', postalCode: 'unavailable' };
}
