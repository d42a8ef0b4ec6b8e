import { expect, it } from 'vitest';
import { variableOf } from '../../packages/server/src/core/settings.js';
import { callCommand } from '../support/command-call.js';
import { emptyFolder, spawnCommand } from '../support/command.js';
import { LOGIN, smtpError, startMailServer } from '../support/mail-server.js';

it("doctor tries the mail server's login, prints none of it, and sends no mail", async () => {
  const { settings, faults, logins, mails } = await startMailServer();
  const all = { env: 'simulator', publicUrl: 'http://127.0.0.1:1', ...settings };
  const env = Object.fromEntries(
    Object.entries(all).map(([name, value]) => [variableOf(name), value]),
  );
  const place = { cwd: await emptyFolder(), env };

  expect(await spawnCommand(['doctor'], place).ended).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^ok +Mail: 127.0.0.1:\d+ accepts the login$/m),
  });
  faults.login = () => smtpError(535, `${LOGIN.user} may not use ${LOGIN.pass}`);
  const { code, stdout, stderr } = await callCommand(['doctor'], place);
  expect([code, stdout]).toEqual([
    1,
    expect.stringContaining('FAIL  Mail: The mail server refused the login (535'),
  ]);
  for (const secret of Object.values(LOGIN)) expect(stdout + stderr).not.toContain(secret);
  expect([logins, mails]).toEqual([[LOGIN, LOGIN], []]);
});
