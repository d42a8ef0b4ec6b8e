import type { Command } from 'commander';
import type { EventsApi } from '../../merchant/events.js';
import { PAGING, declare, type Query } from './declare.js';
import { reportPage, reportRecord } from './reports.js';
import { eventSheet, eventTable } from './views.js';

export function addEventCommands(program: Command): void {
  const group = program.command('events').description('list events and deliver them again');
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
          ? 'Queued. The running server delivers it.'
          : 'There is nowhere to deliver it. Set PAYFLOW_WEBHOOK_URL and restart the server first.';
      return { ...reportRecord(event, eventSheet), note };
    },
  });
}
