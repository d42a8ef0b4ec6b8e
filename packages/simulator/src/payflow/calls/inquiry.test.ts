import { expect, it } from 'vitest';
import { start } from '../../merchant.fixture.js';

async function startInquiring(options) {
  const started = await start(options);
  const { send, bodyOf, pay, approved } = started;
  return {
    ...started,
    buy: async (outcome) => pay(await approved({}, { outcome }), { CUSTREF: 'REF1' }),
    inquire: (fields = { CUSTREF: 'REF1' }) =>
      send(bodyOf({ TRXTYPE: 'I', VERBOSITY: 'HIGH', ...fields })),
  };
}

it('finds the latest call by CUSTREF and any by ORIGID, refused or not', async () => {
  const { buy, inquire } = await startInquiring();
  const declined = await buy('decline');
  const { PNREF, PPREF } = await buy();
  expect(await inquire()).toMatchObject({
    RESULT: '0',
    ORIGRESULT: '0',
    ORIGPNREF: PNREF,
    ORIGPPREF: PPREF,
    TRANSSTATE: '8',
    AMT: '12.50',
  });
  expect(await inquire({ ORIGID: declined.PNREF })).toMatchObject({
    RESULT: '0',
    ORIGRESULT: '12',
    TRANSSTATE: '1',
  });
  expect(await inquire({ ORIGID: PNREF, VERBOSITY: 'LOW' })).not.toHaveProperty('AMT');
});

it('says when nothing matches, and searches 30 days unless given times', async () => {
  const { simulator, buy, inquire } = await startInquiring({ now: () => Date.UTC(2025, 0, 2) });
  await buy();
  simulator.advanceClock(31 * 24 * 3600 * 1000);
  expect((await inquire()).RESULT).toBe('20');
  expect((await inquire({ ORIGID: 'UNKNOWN' })).RESULT).toBe('19');
  expect((await inquire({})).RESULT).toBe('7');
  const times = { STARTTIME: '20250101000000', ENDTIME: '20250103000000' };
  expect((await inquire({ CUSTREF: 'REF1', ...times })).ORIGRESULT).toBe('0');
});

it.each([
  [true, '0'],
  [false, '104'],
])('after a scripted 104 with run=%s, finds ORIGRESULT %s', async (run, ORIGRESULT) => {
  const { simulator, buy, inquire } = await startInquiring();
  simulator.script({ call: 'do', run, answer: { RESULT: '104', PNREF: 'MADEUP' } });
  await buy();
  expect(await inquire()).toMatchObject({ ORIGRESULT });
  expect(await inquire({ ORIGID: 'MADEUP' })).toMatchObject({ ORIGRESULT });
});

it('follows an eCheck only while details are on', async () => {
  const { simulator, buy, inquire } = await startInquiring({ inquiryDetails: false });
  const { PPREF } = await buy('echeck');
  const bare = await inquire();
  expect(bare.TRANSSTATE).toBe('8');
  for (const name of ['ORIGPPREF', 'PAYMENTTYPE', 'PENDINGREASON'])
    expect(bare).not.toHaveProperty(name);
  simulator.configure({ inquiryDetails: true });
  expect(await inquire()).toMatchObject({ TRANSSTATE: '6', PENDINGREASON: 'echeck' });
  simulator.bounce(PPREF);
  expect(await inquire()).toMatchObject({ TRANSSTATE: '11' });
});
