// What happens to some sales at PayPal afterwards: cases, and reversals by the buyer's bank.
import { setTimeout as sleep } from 'node:timers/promises';
import { centsOf, decimal } from './plan.js';

const ENDINGS = [
  { name: 'won', share: 0.25, control: 'winDispute' },
  { name: 'won by a payout', share: 0.15, control: 'winDispute', options: { payout: true } },
  { name: 'lost by chargeback', share: 0.35, control: 'loseDispute' },
  { name: 'lost by refund', share: 1, control: 'loseDispute', options: { by: 'refund' } },
];

/** Only REST reads these. */
const SHAPES = [
  { share: 0.3, restDisputes: 'pending', reversedEvent: 'never' },
  { share: 0.15, restDisputes: 'pending', reversedEvent: 'early' },
  { share: 0.15, restDisputes: 'pending', reversedEvent: 'late' },
  { share: 1, restDisputes: 'reversed', reversedEvent: 'never' },
];

/** Opens a case, on a `percent` of what was left of the sale when its story began. */
const open =
  ({ percent = 100, hold } = {}) =>
  ({ simulator }, story) => {
    const { ppref, dice, cents } = story;
    const amount = decimal(Math.floor((cents * percent) / 100));
    const isHeld = hold ?? dice.chance(0.7);
    simulator.openDispute(ppref, { hold: isHeld, amount });
    const { caseId } = simulator.disputes().at(-1);
    story.cases.push({ caseId, isHeld, ending: dice.pick(ENDINGS) });
  };

/** Closes any one of the open cases, as its `ending` says unless another is given. */
const close =
  (ending) =>
  ({ simulator, count }, { ppref, dice, cases }) => {
    const pending = cases.filter(({ isClosed }) => !isClosed);
    const dispute = Object.assign(pending[dice.below(pending.length)], { isClosed: true });
    const { name, control, options } = (dispute.ending = ending ?? dispute.ending);
    simulator[control](ppref, { caseId: dispute.caseId, ...options });
    count(`disputes ${name}`);
  };

function reverse({ simulator, count }, story) {
  story.reversal = simulator.reverse(story.ppref);
  count('bank reversals');
}

const undo = ({ simulator }, { reversal }) => simulator.cancelReversal(reversal.ppref);

const part = (percent, hold) => open({ percent, hold });
const claim = open({ hold: false });

const STORIES = [
  { name: 'one case', share: 0.25, steps: [open(), close()] },
  { name: 'one case for a part', share: 0.1, steps: [part(40), close()] },
  { name: 'several cases at once', share: 0.15, steps: [part(20), part(35), close(), close()] },
  {
    name: 'several cases that overlap',
    share: 0.1,
    steps: [part(15), part(25), close(), part(45), close(), close()],
  },
  {
    name: 'several cases in turn',
    share: 0.1,
    steps: [part(60), close(ENDINGS[0]), open(), close()],
  },
  { name: 'a reversal during a claim', share: 0.1, steps: [claim, reverse, close()] },
  { name: 'a claim after a reversal', share: 0.06, steps: [reverse, claim, close()] },
  { name: 'a reversal beside a hold', share: 0.08, steps: [part(30, true), reverse, close()] },
  { name: 'a reversal undone', share: 1, steps: [part(30), reverse, undo, close()] },
];

function playStep({ rig: { simulator }, count }, story) {
  const { restDisputes, reversedEvent } = story;
  simulator.configure({ restDisputes, reversedEvent });
  story.steps.shift()({ simulator, count }, story);
}

export function finishStory(run, { story }) {
  while (story?.steps.length > 0) playStep(run, story);
}

/** Half of the stories are played at once, so that their messages cross. The rest end in the drain. */
export async function maybeDispute(run, plan, dice) {
  const { simulator } = run.rig;
  // Only a notification tells of a dispute. And PayPal would refuse a refund that is still on its way.
  const isBusy = plan.requests.some(({ answers }) => answers.at(-1).status === 202);
  if (!dice.chance(run.shareDisputed) || plan.unaided || isBusy) return;
  const sale = simulator.ledger().find(({ custom, type }) => custom === plan.id && type === 'sale');
  const { captured, refunded } = simulator.balance(plan.id);
  if (sale?.status !== 'completed' || refunded === captured) return;

  const { name, steps } = dice.pick(STORIES);
  const { restDisputes, reversedEvent } = dice.pick(SHAPES);
  plan.story = {
    name,
    restDisputes,
    reversedEvent,
    dice,
    ppref: sale.ppref,
    cents: centsOf(captured) - centsOf(refunded),
    steps: [...steps],
    cases: [],
    /** What PayPal sent from now on, each with its `fate`. */
    messages: [],
  };
  run.plansByKey.set(sale.ppref, plan);
  run.count(`payments with ${name}`);
  for (
    let left = dice.chance(0.5) ? steps.length : 1 + dice.below(steps.length - 1);
    left > 0;
    left -= 1
  ) {
    playStep(run, plan.story);
    await sleep(dice.below(200));
  }
}
