// What IPN says of one payment with several cases, or with a bank's reversal beside a case.
import { describe, expect, it } from 'vitest';
import { afterSale } from './disputes.fixture.js';

const outcomesOf = ({ disputes }) => disputes.map(({ status, outcome }) => outcome ?? status);

describe("a chargeback's IPN, which names no case,", () => {
  it.each([
    ['the case whose hold was of its amount', [true, true], [0], ['lost', 'open']],
    ['the only case of no known amount', [false, true], [0], ['lost', 'open']],
    ['no case where it could be either', [false, false], [0], ['open', 'open']],
    ['both cases when there is one for each', [false, false], [0, 1], ['lost', 'lost']],
  ])('ends %s', async (_, holds, lost, outcomes) => {
    const { simulator, ppref, settle } = await afterSale();
    simulator.openDispute(ppref, { amount: '20.00', hold: holds[0] });
    simulator.openDispute(ppref, { amount: '30.00', hold: holds[1] });
    const cases = simulator.disputes();
    for (const index of lost) simulator.loseDispute(ppref, { caseId: cases[index].caseId });
    expect(outcomesOf(await settle())).toEqual(outcomes);
  });
});

describe('a case that is lost by a refund of everything', () => {
  it('says nothing of an earlier case, whose end no IPN told', async () => {
    const { simulator, ppref, settle } = await afterSale();
    simulator.openDispute(ppref, { hold: false });
    simulator.winDispute(ppref);
    simulator.openDispute(ppref);
    simulator.loseDispute(ppref, { by: 'refund' });
    expect(outcomesOf(await settle())).toEqual(['open', 'lost']);
  });

  it('stays refunded when the IPN of its hold is late and that of the release is lost', async () => {
    const { simulator, ppref, settle } = await afterSale();
    simulator.openDispute(ppref);
    simulator.loseDispute(ppref, { by: 'refund' });
    const [, opening, hold, , refund] = simulator.ipns();
    expect(await settle([opening, refund, hold])).toMatchObject({ status: 'refunded' });
  });
});

it('does not open a case again for a hold whose release came first', async () => {
  const { simulator, ppref, settle, eventTypes } = await afterSale();
  simulator.openDispute(ppref, { amount: '20.00' });
  simulator.cancelReversal(simulator.reverse(ppref).ppref);
  simulator.winDispute(ppref);
  const [, opening, hold, ...rest] = simulator.ipns();
  expect(outcomesOf(await settle([opening, ...rest, hold]))).toEqual(['won']);
  expect(eventTypes().filter((type) => type === 'checkout.disputed')).toHaveLength(1);
});

it("neither frees nor ends a case by the IPN that undoes a bank's reversal", async () => {
  const { simulator, ppref, settle } = await afterSale();
  simulator.openDispute(ppref, { amount: '20.00' });
  simulator.cancelReversal(simulator.reverse(ppref).ppref);
  const [, opening, hold, reversal, undoing] = simulator.ipns();
  expect(await settle([opening, hold, undoing, reversal])).toMatchObject({
    refundableAmount: '70.00',
    disputes: [{ status: 'open' }],
    attention: [],
  });
});
