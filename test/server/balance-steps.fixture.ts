import fc from 'fast-check';
import { DAY, HOUR, MINUTE, SECOND } from '../../packages/server/src/core/time.js';

const TIMED_OUT = { RESULT: '104', RESPMSG: 'Timeout waiting for processor response' };

/** The client sends a call three times before it gives up, so fewer faults leave no doubt. */
export const FAULTS = {
  'request dropped': { drop: 'before', times: 3 },
  'request dropped for long': { drop: 'before', times: 9 },
  'answer dropped once': { drop: 'after', times: 1 },
  'answer dropped': { drop: 'after', times: 3 },
  'answer dropped for long': { drop: 'after', times: 9 },
  'answer garbled': { garble: true, times: 3 },
  '104, call not run': { answer: TIMED_OUT, times: 1 },
  '104, call run': { answer: TIMED_OUT, run: true, times: 1 },
  'paid by eCheck': { outcome: 'echeck', times: 1 },
  'paid by eCheck, answer dropped': { outcome: 'echeck', drop: 'after', times: 3 },
  declined: { answer: { RESULT: '12', RESPMSG: 'Declined' }, times: 1 },
};

const often = (weight, arbitrary) => ({ weight, arbitrary });
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const step = (type, fields) =>
  fc.record({ type: fc.constant(type), ...fields }, { noNullPrototype: true });

const call = { fault: maybe(fc.constantFrom(...Object.keys(FAULTS))) };
/** Few amounts, so that calls which only their ids tell apart are common. */
const amount = maybe(fc.constantFrom('0.01', '2.50', '2.50', '5.00', '7.50', '10.00'));
/** Picks among whatever there is at that point. */
const which = fc.nat(7);

const authorize = step('authorize', { amount, ...call });
const capture = step('capture', { amount, final: maybe(fc.boolean()), ...call });
const refund = step('refund', { amount, which, ...call });
/** PayPal refuses one within the honor period, so most wait that out first. */
const reauthorize = step('reauthorize', { afterMs: fc.constantFrom(0, 4 * DAY, 4 * DAY), ...call });

const anyStep = fc.oneof(
  authorize,
  reauthorize,
  step('void', call),
  step('repeat', { which }),
  step('inquire'),
  often(2, step('pass', { ms: fc.constantFrom(2 * SECOND, 11 * MINUTE, 7 * HOUR, 30 * DAY) })),
  often(4, step('notify', { which })),
  step('settleEcheck', { how: fc.constantFrom('clear', 'bounce') }),
  step('toggleInquiries'),
);

/** Any step can come at any time, but those that suit the intent come most often. */
function historyOf(intent, ...usual) {
  const steps = fc.oneof(often(6, anyStep), ...usual);
  return fc.record(
    {
      intent: fc.constant(intent),
      inquiriesWork: fc.boolean(),
      inquiryDetails: fc.boolean(),
      steps: fc.array(steps, { minLength: 1, maxLength: 20, size: 'max' }),
    },
    { noNullPrototype: true },
  );
}

/** The life of one checkout of 10.00 USD. */
export const histories = fc.oneof(
  historyOf('sale', often(5, refund), capture),
  often(2, historyOf('authorization', often(4, capture), often(3, refund), reauthorize)),
  often(2, historyOf('order', often(3, authorize), often(4, capture), often(2, refund))),
);
