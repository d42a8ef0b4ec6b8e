import type { Command } from 'commander';
import type { EventsApi } from '../../core/merchant/events.js';
import { EXIT } from '../exit-codes.js';
import { PAGING, declare, type Query } from './declare.js';
import { reportPage, reportRecord } from './reports.js';
import { eventSheet, eventTable } from './views.js';

const TRIGGER_HELP = `
Examples:
  payflow-checkout events trigger checkout.paid
  payflow-checkout events trigger profile.payment_failed --json

Exit codes:
  ${EXIT.done}  the handler took it
  ${EXIT.cannotRun}  no webhook is set, or it did not answer
  ${EXIT.badRequest}  an unknown type, or a live shop without --live; nothing was sent
  ${EXIT.refused}  the handler refused it`;

export function addEventCommands(program: Command): void {
  const group = program
    .command('events')
    .description('list events, deliver them again, or send a sample');
  group.helpCommand(false);

  declare<Query<EventsApi>>(group, {
    usage: 'list',
    summary: 'list events and their deliveries, newest first',
    options: [
      ['--type <type>', 'like checkout.paid'],
      ['--checkout-id <id>', 'only those of this checkout'],
      ['--delivery <state>', 'only those with a pending, or a failed, delivery'],
      ...PAGING,
    ],
    examples: ['--delivery failed', '--type checkout.paid --json'],
    job: async ({ api }, query) => reportPage(await api.events.list(query), eventTable),
  });

  declare(group, {
    usage: 'show <id>',
    summary: 'show an event',
    details: 'With --json it includes the record as it was sent.',
    examples: ['evt_… --json'],
    job: async ({ api }, _, id) => reportRecord(await api.events.get(id), eventSheet),
  });

  declare(group, {
    usage: 'redeliver <id>',
    summary: 'have the running server send an event again, under the same id',
    examples: ['evt_…'],
    async job({ api }, _, id) {
      const event = await api.events.redeliver(id);
      const note =
        event.deliveries.length > 0
          ? 'Queued. The running server delivers it, but repeats no mail that was already sent.'
          : 'There is nowhere to deliver it. Set up a webhook (PAYFLOW_WEBHOOK_URL) or mail (PAYFLOW_SMTP_URL), and restart the server first.';
      return { ...reportRecord(event, eventSheet), note };
    },
  });

  group
    .command('trigger <type>')
    .summary('send a signed sample event to the webhook')
    .description(
      'Send a signed sample event to the webhook, and show its answer. It stores nothing and sends no mail.',
    )
    .option('--live', 'send it even though PAYFLOW_ENV is live')
    .option('--json', 'print the sample and the answer as JSON')
    .addHelpText('after', TRIGGER_HELP)
    .action(async (type: string, { live = false }: { live?: boolean }, command: Command) => {
      const [{ print }, { trigger }] = await Promise.all([
        import('./run.js'),
        import('./trigger.js'),
      ]);
      await print(command, () => trigger(type, live));
    });
}
