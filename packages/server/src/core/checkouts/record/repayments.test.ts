import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { repaymentsOf } from './repayments.js';

const CAPTURES = {
  COMPLETED: {},
  PENDING: { isHeld: true },
  PARTIALLY_REFUNDED: { returned: 'part' },
  REFUNDED: { returned: 'all' },
};

/** A reading of a capture of 9000, whose fee is 270. */
const read = (status, facts, recorded = []) =>
  repaymentsOf({
    capture: { amount: 9000, reported: { outcome: 'done' }, ...CAPTURES[status] },
    fee: 270,
    currency: 'USD',
    isOrderListed: true,
    refunds: [],
    ownRefunds: [],
    cases: [],
    recorded,
    ...facts,
  });

const shown = (outcome) => (ppref, amount, more) => ({
  ppref,
  amount,
  reported: { outcome },
  ...more,
});
const [done, pending, unknown] = ['done', 'pending', 'unknown'].map(shown);
const lost = (amount) => ({ amount, lostAmount: amount, outcome: 'lost' });
const won = (amount) => ({ amount, outcome: 'won' });
const open = (amount) => ({ amount });

const inShort = (repayments) =>
  repayments
    .map(({ type, final, amount }) => {
      const name = type === 'refund' ? type : final ? 'chargeback' : 'hold';
      return `${name} ${amount}`;
    })
    .sort();

/** What is on record after these readings. Each is taken twice, and must give the same. */
function after(...readings) {
  let recorded = [];
  for (const [status, facts] of readings) {
    recorded = read(status, facts, recorded);
    expect(inShort(read(status, facts, recorded))).toEqual(inShort(recorded));
  }
  return inShort(recorded);
}

describe('a chargeback that the order does not list', () => {
  const partLost = ['PARTIALLY_REFUNDED', { cases: [lost(3000)] }];

  it('stands during an appeal', () => {
    const appeal = ['PARTIALLY_REFUNDED', { cases: [open(3000)] }];
    expect(after(partLost, appeal)).toEqual(['chargeback 3000']);
    expect(
      after(['REFUNDED', { cases: [lost(9000)] }], ['REFUNDED', { cases: [open(9000)] }]),
    ).toEqual(['chargeback 9000']);
  });

  it('is undone when the capture is whole again', () => {
    expect(after(partLost, ['COMPLETED', { cases: [won(3000)] }])).toEqual([]);
  });

  it('stands while a second case holds the capture', () => {
    const second = ['PENDING', { cases: [lost(3000), open(2000)] }];
    expect(after(partLost, second)).toEqual(['chargeback 3000', 'hold 2000']);
  });

  it('stands when we later refund the same amount', () => {
    const refunded = ['PARTIALLY_REFUNDED', { cases: [lost(3000)], ownRefunds: [3000] }];
    expect(after(partLost, refunded)).toEqual(['chargeback 3000']);
  });

  it('is the rest of an empty capture, although we had refunded as much', () => {
    const facts = { cases: [lost(4500)], ownRefunds: [4500] };
    expect(after(['REFUNDED', facts])).toEqual(['chargeback 4500']);
  });

  it('is not supposed where the capture says that some is left', () => {
    expect(after(['PARTIALLY_REFUNDED', { cases: [lost(9000)], ownRefunds: [1000] }])).toEqual([]);
  });

  it('is not supposed where several refunds have paid the buyer', () => {
    const facts = { cases: [lost(3000)], ownRefunds: [1000, 2000] };
    expect(after(['PARTIALLY_REFUNDED', facts])).toEqual([]);
  });
});

describe('a chargeback that the order lists', () => {
  const cases = [lost(3000)];
  const partLost = ['PARTIALLY_REFUNDED', { cases, refunds: [done('A', 2910)] }];

  it('keeps its gross when its case is won on appeal and no money comes back', () => {
    const appeal = ['PARTIALLY_REFUNDED', { cases: [won(3000)], refunds: [done('A', 2910)] }];
    expect(after(partLost, appeal)).toEqual(['chargeback 3000']);
  });

  it('is counted once when its status can no longer be read', () => {
    const unread = ['PARTIALLY_REFUNDED', { cases, refunds: [unknown('A', 2910)] }];
    expect(after(partLost, unread)).toEqual(['chargeback 3000']);
  });

  it('stays one beside a case of the same amount that a refund ended', () => {
    const facts = {
      cases: [lost(3000), { ...lost(3000), isRefunded: true }],
      refunds: [done('A', 3000), done('B', 3000)],
    };
    expect(after(['PARTIALLY_REFUNDED', facts])).toEqual(['chargeback 3000', 'refund 3000']);
  });

  it('is what a refund had left, where the case names the whole payment', () => {
    const facts = {
      cases: [{ amount: 9000, outcome: 'lost' }],
      ownRefunds: [3000],
      refunds: [done('A', 5820, { isReversal: true })],
    };
    expect(after(['REFUNDED', facts])).toEqual(['chargeback 6000']);
  });

  it.each([
    ['stays pending', [pending('A', 2910)]],
    ['vanishes', []],
  ])('is counted once when it comes under a new id, and its hold %s', (_, hold) => {
    expect(
      after(
        ['PENDING', { cases, refunds: [pending('A', 2910)] }],
        ['PARTIALLY_REFUNDED', { cases, refunds: [...hold, done('B', 3000)] }],
      ),
    ).toEqual(['chargeback 3000']);
  });
});

describe('a hold', () => {
  it('that stays pending after its case is won is not counted with the next case', () => {
    const facts = {
      cases: [won(3000), { amount: 2000, openedAt: 2 }],
      refunds: [pending('A', 2910, { createdAt: 1 }), pending('B', 1940, { createdAt: 2 })],
    };
    expect(after(['PENDING', facts])).toEqual(['hold 2000']);
  });

  it('that stays pending is no chargeback if the capture is whole, or our refund ended the case', () => {
    const facts = { cases: [lost(3000)], refunds: [pending('A', 2910)] };
    expect(after(['COMPLETED', facts])).toEqual([]);
    expect(after(['PARTIALLY_REFUNDED', { ...facts, ownRefunds: [3000] }])).toEqual([]);
  });

  it.each([[[]], [[pending('A', 2910)]]])(
    'keeps its amount when its case ends before the capture shows that',
    (refunds) => {
      expect(
        after(
          ['PENDING', { cases: [open(3000)], refunds }],
          ['PENDING', { cases: [won(3000)], refunds }],
        ),
      ).toEqual(['hold 3000']);
    },
  );

  it('is not seen in a refund of nearly the disputed amount', () => {
    const facts = { cases: [open(9000)], refunds: [done('A', 8800)] };
    expect(after(['PARTIALLY_REFUNDED', facts])).toEqual(['refund 8800']);
  });
});

/** Part of the capture, what happens to it, and how PayPal shows that. */
const story = fc.record({
  amount: fc.constantFrom(1000, 2000, 3000, 6000, 9000),
  end: fc.constantFrom('our refund', 'refund', 'open', 'won', 'lost', 'refunded'),
  shape: fc.constantFrom('completes', 'stays pending', 'unlisted'),
  isNet: fc.boolean(),
  isReversal: fc.boolean(),
  isSeenOpen: fc.boolean(),
});

/** How PayPal shows the capture after these stories, and how much of it has gone. */
function readingOf(stories) {
  const facts = { refunds: [], ownRefunds: [], cases: [] };
  let gone = 0;
  for (const [at, { amount, end, shape, isNet, isReversal }] of stories.entries()) {
    if (end !== 'won') gone += amount;
    if (end === 'our refund') facts.ownRefunds.push(amount);
    if (end === 'refund' || end === 'refunded')
      facts.refunds.push(done(`R${at}`, amount, { createdAt: at }));
    if (end === 'our refund' || end === 'refund') continue;
    const dispute = { open, won, lost, refunded: lost }[end](amount);
    facts.cases.push({ ...dispute, openedAt: at, isRefunded: end === 'refunded' });
    if (shape === 'unlisted') continue;
    const isPending = end === 'open' || shape === 'stays pending';
    const hold = shown(isPending ? 'pending' : end === 'lost' ? 'done' : 'refused');
    facts.refunds.push(
      hold(`H${at}`, isNet ? amount * 0.97 : amount, { createdAt: at, isReversal }),
    );
  }
  const returned = gone === 9000 ? 'REFUNDED' : gone > 0 ? 'PARTIALLY_REFUNDED' : 'COMPLETED';
  return { status: stories.some(({ end }) => end === 'open') ? 'PENDING' : returned, facts, gone };
}

it('never passes the capture, and a second reading changes nothing', () => {
  fc.assert(
    fc.property(fc.array(story, { maxLength: 4 }), (stories) => {
      const past = [];
      let recorded = [];
      for (const next of stories) {
        if (readingOf(past).gone + next.amount > 9000) continue;
        const isCase = ['won', 'lost', 'refunded'].includes(next.end);
        for (const step of isCase && next.isSeenOpen ? [{ ...next, end: 'open' }, next] : [next]) {
          const { status, facts, gone } = readingOf([...past, step]);
          recorded = read(status, facts, recorded);
          const amounts = [...facts.ownRefunds, ...recorded.map(({ amount }) => amount)];
          const total = amounts.reduce((sum, amount) => sum + amount, 0);
          expect(total).toBeLessThanOrEqual(9000);
          if (status === 'COMPLETED' || status === 'REFUNDED') expect(total).toBe(gone);
          expect(inShort(read(status, facts, recorded))).toEqual(inShort(recorded));
        }
        past.push(next);
      }
    }),
    { seed: 20, numRuns: 500 },
  );
});
