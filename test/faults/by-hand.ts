// What a merchant does, through the merchant routes, where PayPal never sent word.
import { entryOf, isLeftToAPerson, operationsOf } from './books.js';
import { messagesThatWere } from './messages.js';

async function act({ rig, count }, id, action, body) {
  const key = `${id} ${action} ${body.disputeId ?? body.operationId}`;
  const answer = await rig.admin(`/checkouts/${id}/${action}`, { body, key });
  if (answer.status !== 200) throw new Error(`${action} was refused: ${JSON.stringify(answer)}`);
  count(`by hand: ${action}`);
}

/** Whether a message that arrived shows how this case ended. A chargeback names no case. */
function wasEndTold({ cases, messages }, { caseId }) {
  return messages.some(
    (message) =>
      message.fate !== 'never sent' &&
      (message.kind === 'chargeback'
        ? cases.length === 1
        : message.caseId === caseId && ['release', 'refund'].includes(message.kind)),
  );
}

/** Any other case must close by itself, so the merchant leaves it alone. */
async function closeUntoldCases(run, { id, story }) {
  const { body } = await run.rig.admin(`/checkouts/${id}`);
  for (const dispute of story.cases.filter((each) => !wasEndTold(story, each))) {
    if (body.disputes.find((each) => each.id === dispute.caseId)?.status !== 'open') continue;
    const outcome = dispute.ending.control === 'winDispute' ? 'won' : 'lost';
    await act(run, id, 'close-dispute', { disputeId: dispute.caseId, outcome });
  }
}

export async function catchUpOnDisputes(run) {
  for (const plan of run.plans.filter(({ story }) => story)) {
    if (!run.rig.gateway.showsDisputes) await closeUntoldCases(run, plan);
    else if (messagesThatWere('never sent', plan).length > 0)
      await act(run, plan.id, 'inquire', {});
  }
}

/** Each call that moved money and called for a person is resolved as the PayPal account shows it. */
export async function resolveUnknownCalls(run, accounts) {
  for (const account of accounts) {
    for (const operation of operationsOf(account)) {
      const entry = isLeftToAPerson(account, operation) && entryOf(account, operation);
      if (entry?.status !== 'completed' || entry.type === 'void') continue;
      const { pnref, ppref } = entry;
      const found = { operationId: operation.id, outcome: 'succeeded', pnref, ppref };
      await act(run, account.id, 'resolve', { ...found, note: 'Seen at PayPal' });
    }
  }
}
