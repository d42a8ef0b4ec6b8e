import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { Transcript } from '../../packages/server/src/cli/doctor/payflow/transcript.js';
import { runTrialPayment } from '../../packages/server/src/cli/doctor/payflow/trial-payment.js';
import { runRestTrial } from '../../packages/server/src/cli/doctor/rest/trial-payment.js';
import { createClient } from '../../packages/server/src/core/gateway/payflow/gateway.js';
import { RestGateway, openRestApi } from '../../packages/server/src/core/gateway/rest/gateway.js';
import { createLog } from '../../packages/server/src/core/log.js';
import { parseSettings } from '../../packages/server/src/core/settings.js';
import { startSimulator } from '../../packages/simulator/src/index.js';

/** Runs the trial of `doctor --full` with a fault, and returns what it prints from its failure on. */
async function failureOfTrial(gateway, ...faults) {
  const simulator = await startSimulator({ sendIpns: false });
  for (const fault of faults) simulator.script(fault);
  const settings = parseSettings({
    ...(gateway === 'rest' ? simulator.restSettings : simulator.settings),
    publicUrl: simulator.url,
    openAmounts: 'USD 1.00-5.00',
  });
  const rest = [settings, settings.restLogin, createLog('silent'), Date.now];
  const clients =
    gateway === 'rest'
      ? [new RestGateway(...rest), openRestApi(...rest)]
      : [createClient(settings, settings.payflowLogin)];
  const save = vi.spyOn(Transcript.prototype, 'save').mockReturnValue('transcript.txt');
  const log = vi.spyOn(console, 'log').mockImplementation((line) => {
    const [approvalUrl] = /http\S+token=\S+/.exec(line) ?? [];
    if (approvalUrl) simulator.approve(approvalUrl);
  });
  onTestFinished(async () => {
    log.mockRestore();
    save.mockRestore();
    process.exitCode = undefined;
    for (const client of clients) await client.close();
    await simulator.close();
  });
  await (gateway === 'rest' ? runRestTrial : runTrialPayment)(...clients);
  expect(process.exitCode).toBe(1);
  return /^FAIL.*\n.*/m.exec(log.mock.calls.join('\n'))[0];
}

describe('doctor --full on REST', () => {
  const pending = (call, reason) => ({
    call,
    edit: (answer) => ({ ...answer, status: 'PENDING', status_details: { reason } }),
  });

  it.each([
    ['ECHECK', 'block them'],
    ['PENDING_REVIEW', 'Turn off Payment Review'],
    ['RECEIVING_PREFERENCE_MANDATES_MANUAL_ACTION', 'Add a balance in USD'],
    ['UNILATERAL', 'Confirm the e-mail address'],
    ['VERIFICATION_REQUIRED', 'Verify the PayPal account'],
    ['INTERNATIONAL_WITHDRAWAL', 'Link a bank account'],
    ['TRANSACTION_APPROVED_AWAITING_FUNDING', 'pay from a PayPal balance'],
    ['BUYER_COMPLAINT', 'Answer the case'],
    ['CHARGEBACK', 'Answer the case'],
    ['REFUNDED', 'let nothing else refund'],
    ['DECLINED_BY_RISK_FRAUD_FILTERS', 'Fraud Management Filters'],
    ['OTHER', 'may offer to accept it'],
    ['MOONPHASE', 'may offer to accept it'],
  ])('gives the reason and the cure for a capture that is pending for %s', async (reason, cure) => {
    const failure = await failureOfTrial(
      'rest',
      pending('capture', reason),
      pending('inquiry', reason),
    );
    const name = reason === 'PENDING_REVIEW' ? 'paymentreview' : reason.toLowerCase();
    expect(failure).toContain(`Capture: it is pending (${name}): `);
    expect(failure).toContain(cure);
  });

  it("blames the merchant's balance for a refund that goes by eCheck", async () => {
    expect(await failureOfTrial('rest', pending('refund', 'ECHECK'))).toMatch(
      /Refund: it is pending.*Add money/s,
    );
  });
});

describe('doctor --full on Payflow', () => {
  it.each([
    ['echeck', 'block them'],
    ['address', 'no confirmed address'],
    ['intl', 'Link a bank account'],
    ['multi-currency', 'Add a balance in USD'],
    ['multicurrency', 'Add a balance in USD'],
    ['verify', 'Verify the PayPal account'],
    ['unilateral', 'Confirm the e-mail address'],
    ['PaymentReview', 'Turn off Payment Review'],
    ['regulatoryreview', 'Resolution Center'],
    ['other', 'may offer to accept it'],
  ])('gives the reason and the cure for a capture that is pending for %s', async (reason, cure) => {
    const fault = { call: 'capture', fields: { PENDINGREASON: reason } };
    const failure = await failureOfTrial('payflow', fault);
    expect(failure).toContain(`Capture: it is pending (${reason.toLowerCase()}): `);
    expect(failure).toContain(cure);
  });

  it('names the fraud filters that hold the authorization', async () => {
    expect(await failureOfTrial('payflow', { call: 'do', fields: { RESULT: '126' } })).toMatch(
      /Authorization: it is pending.*Fraud Protection in PayPal Manager/s,
    );
  });
});
