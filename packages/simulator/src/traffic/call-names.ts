/** Payflow's calls, which a fault can strike and the log lists, in the order that a request is matched. */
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

/** The calls that only the REST API has. */
export const REST_CALL_NAMES = ['patch', 'token', 'webhook'] as const;

export type PayflowCallName = (typeof CALL_NAMES)[number] | 'unknown';

export type CallName = PayflowCallName | (typeof REST_CALL_NAMES)[number] | 'verify';
