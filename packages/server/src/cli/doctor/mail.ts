import type { MailSettings } from '../../core/settings.js';
import { report } from './report.js';

/** Connects to the mail server and logs in. It sends no mail. */
export async function checkMail(settings: MailSettings): Promise<void> {
  const { host, port, login } = settings.server;
  const { Smtp } = await import('../../shop/mail/smtp.js');
  try {
    await new Smtp(settings).check();
    report('ok', 'Mail', `${host}:${port} ${login ? 'accepts the login' : 'answers'}`);
  } catch (error) {
    report(
      'FAIL',
      'Mail',
      (error as Error).message,
      'Correct PAYFLOW_SMTP_URL. Port 465 takes smtps://, and port 587 takes smtp://.',
    );
  }
}
