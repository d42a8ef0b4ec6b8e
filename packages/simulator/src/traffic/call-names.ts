/** The calls that a fault can strike and the log lists, in the order that a request is matched. */
export const CALL_NAMES = [
  'profile',
  'set',
  'get',
  'charge',
  'do',
  'agreement',
  'update-agreement',
  'inquiry',
  'reauthorize',
  'authorize',
  'capture',
  'void',
  'refund',
] as const;

export type CallName = (typeof CALL_NAMES)[number] | 'unknown';
