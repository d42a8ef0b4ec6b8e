import { pipeline } from 'node:stream/promises';
import type { Command } from 'commander';
import type { ReportsApi } from '../../shop/reports/api.js';
import { declare } from './declare.js';

export function addExportCommand(program: Command): void {
  declare<Parameters<ReportsApi['export']>[0]>(program, {
    usage: 'export',
    summary: 'print every movement of money as CSV, for a bookkeeper',
    options: [
      ['--from <date>', 'the first day, like 2027-01-01, or an ISO time'],
      ['--to <date>', 'the last day, which is included'],
      ['--time-zone <zone>', 'like America/Los_Angeles (default: PAYFLOW_TIME_ZONE, or UTC)'],
    ],
    examples: ['--from 2027-01-01 --to 2027-01-31 > january.csv'],
    hasJson: false,
    async job({ core }, query) {
      const { reportsApi } = await import('../../shop/reports/api.js');
      await pipeline(reportsApi(core).export(query), process.stdout, { end: false });
      return { data: undefined };
    },
  });
}
