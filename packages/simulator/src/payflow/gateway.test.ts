import { describe, expect, it } from 'vitest';
import { SET, start } from '../merchant.fixture.js';
import { ExchangeLog } from '../traffic/exchanges.js';

const SAME_ID = { id: 'same' };

/** Holds the next Do until `release()`. */
function holdDo(simulator, at) {
  let release;
  const until = new Promise((resolve) => (release = resolve));
  const arrived = new Promise((reached) =>
    simulator.script({ call: 'do', hold: { at, until, reached } }),
  );
  return { arrived, release };
}

describe('a repeated request id', () => {
  it('replays the first answer, even a failure, whatever the new body', async () => {
    const { simulator, set } = await start();
    const first = await set({ AMT: '12,50' }, SAME_ID);
    expect(await set({}, SAME_ID)).toEqual({ ...first, RESULT: '4', DUPLICATE: '1' });
    expect(simulator.exchanges().map(({ duplicate }) => duplicate)).toEqual([false, true]);
  });

  it('is neither used up nor replayed without the login', async () => {
    const { send, set } = await start();
    await send(SET, SAME_ID);
    expect((await set({}, SAME_ID)).RESULT).toBe('0');
    expect((await send(SET, SAME_ID)).RESULT).toBe('1');
  });

  it.each([
    ['before', 0],
    ['after', 1],
  ])('runs once when the first request is held %s its call', async (at, paidWhileHeld) => {
    const { simulator, approved, pay } = await start();
    const token = await approved();
    const { arrived, release } = holdDo(simulator, at);
    const first = pay(token, {}, SAME_ID);
    await arrived;
    expect(simulator.ledger()).toHaveLength(paidWhileHeld);

    const repeat = await pay(token, {}, SAME_ID);
    release();
    const answers = [await first, repeat];
    expect(simulator.ledger()).toHaveLength(1);
    const paid = { RESULT: '0', PNREF: simulator.ledger()[0].pnref };
    expect(answers).toMatchObject([paid, paid]);
    expect(answers.filter(({ DUPLICATE }) => DUPLICATE === '1')).toHaveLength(1);
  });

  it('runs again when the duplicate check is skipped', async () => {
    const { simulator, set } = await start();
    const first = await set({}, SAME_ID);
    simulator.script({ skipDuplicateCheck: true });
    const second = await set({}, SAME_ID);
    expect(second).toMatchObject({ RESULT: '0', DUPLICATE: '-1' });
    expect(second.TOKEN).not.toBe(first.TOKEN);
  });
});

describe('faults', () => {
  const readOutcome = async (response) =>
    response.ok ? (await response.text()).includes('RESULT') || 'junk' : response.status;

  it.each([
    [{ drop: 'before' }, 'dropped', 0],
    [{ drop: 'after' }, 'dropped', 1],
    [{ garble: true }, 'junk', 1],
    [{ httpStatus: 503 }, 503, 0],
    [{ httpStatus: 504, run: true }, 504, 1],
  ])('%j loses the answer, and a resend pays once', async (fault, seen, charged) => {
    const { simulator, approved, post, doBody, pay } = await start();
    simulator.script({ call: 'do', ...fault });
    const token = await approved();
    expect(await post(doBody(token), SAME_ID).then(readOutcome, () => 'dropped')).toBe(seen);
    expect(simulator.ledger()).toHaveLength(charged);
    expect(simulator.exchanges()[1]).toMatchObject({ call: 'do', fault });
    expect((await pay(token, {}, SAME_ID)).RESULT).toBe('0');
    expect(simulator.ledger()).toHaveLength(1);
  });

  it.each([false, true])('replays a scripted answer, with run: %s', async (run) => {
    const { simulator, approved, pay } = await start();
    const token = await approved();
    const answer = { RESULT: '104', RESPMSG: 'Timeout' };
    simulator.script({ answer, run });
    expect(await pay(token, {}, SAME_ID)).toEqual(answer);
    expect(await pay(token, {}, SAME_ID)).toEqual({ ...answer, DUPLICATE: '1' });
    expect(simulator.ledger()).toHaveLength(run ? 1 : 0);
  });

  it('merges fields and answers in Latin-1', async () => {
    const { simulator, approved, post, bodyOf } = await start();
    const TOKEN = await approved();
    simulator.script({ fields: { FIRSTNAME: 'Zoë' }, latin1: true });
    const bytes = await (await post(bodyOf({ ACTION: 'G', TOKEN }))).arrayBuffer();
    expect(Buffer.from(bytes).toString('latin1')).toContain('&FIRSTNAME[3]=Zoë&LASTNAME=Buyer&');
  });

  it('strikes as often as told, ahead of a rule that stays until cleared', async () => {
    const { simulator, set } = await start();
    simulator.script((call, { PWD }) => ({ answer: { RESULT: `${call} ${PWD}` } }));
    simulator.script({ times: 2, answer: { RESULT: '115' } });
    const results = [];
    for (let i = 0; i < 4; i++) results.push((await set()).RESULT);
    expect(results).toEqual(['115', '115', 'set ***', 'set ***']);
    simulator.clearFaults();
    expect((await set()).RESULT).toBe('0');
  });

  it('keeps a delayed call waiting until close() drops it', async () => {
    const { simulator, set } = await start();
    simulator.script({ delayMs: 600_000 });
    const outcome = set().catch(() => 'dropped');
    await expect.poll(() => simulator.exchanges()).toMatchObject([{ response: undefined }]);
    await simulator.close();
    expect(await outcome).toBe('dropped');
  });

  it('refuses a misspelt fault', async () => {
    const { simulator } = await start();
    expect(() => simulator.script({ dorp: 'after' })).toThrow('dorp');
  });
});

it('keeps the latest 10,000 exchanges in order', () => {
  const log = new ExchangeLog();
  for (let i = 0; i < 10_003; i++) log.add({ requestId: i, request: {} });
  const ids = log.list().map(({ requestId }) => requestId);
  expect(ids).toEqual(Array.from({ length: 10_000 }, (_, i) => i + 3));
});
