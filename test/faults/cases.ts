import { heard } from './books.js';

/** The shop must have heard of each case and of its end, and the record must say who won it. */
export function hasWrongDispute(account) {
  const { cases, view, delivered } = account;
  const shown = view?.disputes ?? [];
  const announced = delivered
    .filter(({ type }) => type === 'checkout.dispute_closed')
    .flatMap(({ data }) => data.disputes);
  const isIn = (list, { caseId, status }) =>
    list.some((each) => each.id === caseId && each.status === 'closed' && each.outcome === status);
  return (
    shown.length !== cases.length ||
    heard(account, 'checkout.disputed') < cases.length ||
    heard(account, 'checkout.dispute_closed') < cases.length ||
    cases.some((each) => !isIn(shown, each) || !isIn(announced, each))
  );
}
