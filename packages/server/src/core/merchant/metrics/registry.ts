import { AggregatorRegistry, type Registry } from 'prom-client';
import type { Backlog } from './backlog.js';
import type { Tally } from './tally.js';

interface Metric {
  name: string;
  help: string;
  type: 'counter' | 'gauge' | 'histogram';
  values: { metricName?: string; labels: Record<string, string | number>; value: number }[];
}

const DURATION = 'payflow_gateway_call_duration_seconds';

function metricsOfProcess({ started, outcomes, calls }: Tally): Metric[] {
  return [
    {
      name: 'payflow_checkouts_started_total',
      help: 'Checkouts that this process has started.',
      type: 'counter',
      values: [{ labels: {}, value: started }],
    },
    {
      name: 'payflow_checkout_outcomes_total',
      help: 'Outcomes of checkouts that this process has recorded.',
      type: 'counter',
      values: Object.entries(outcomes).map(([outcome, value]) => ({ labels: { outcome }, value })),
    },
    {
      name: DURATION,
      help: 'How long the gateway calls of this process took, with their immediate retries.',
      type: 'histogram',
      values: calls.flatMap(({ gateway, call, buckets, seconds, count }) => [
        ...buckets.map(({ bound, count: value }) => ({
          metricName: `${DURATION}_bucket`,
          labels: { gateway, call, le: bound === Infinity ? '+Inf' : bound },
          value,
        })),
        { metricName: `${DURATION}_sum`, labels: { gateway, call }, value: seconds },
        { metricName: `${DURATION}_count`, labels: { gateway, call }, value: count },
      ]),
    },
    {
      name: 'payflow_gateway_errors_total',
      help: 'Gateway calls of this process that did not succeed.',
      type: 'counter',
      values: calls.flatMap(({ gateway, call, errors }) =>
        Object.entries(errors).map(([cause, value]) => ({
          labels: { gateway, call, cause },
          value,
        })),
      ),
    },
  ];
}

function metricsOfDatabase({ records, oldestEvents }: Backlog): Metric[] {
  return [
    {
      name: 'payflow_calls_in_doubt',
      help: 'Calls in the database whose outcome is not known.',
      type: 'gauge',
      values: records.map(({ kind, callsInDoubt: value }) => ({ labels: { kind }, value })),
    },
    {
      name: 'payflow_records_needing_attention',
      help: 'Records in the database that a person must look into.',
      type: 'gauge',
      values: records.map(({ kind, needingAttention: value }) => ({ labels: { kind }, value })),
    },
    {
      name: 'payflow_oldest_undelivered_event_age_seconds',
      help: 'The age of the oldest event in the database that a receiver has not taken, or 0.',
      type: 'gauge',
      values: oldestEvents.map(({ seconds: value, ...labels }) => ({ labels, value })),
    },
  ];
}

/** A registry for one scrape. The library's global one is left to the host application. */
export function registryOf(tally: Tally, backlog: Backlog): Registry {
  const metrics = [...metricsOfProcess(tally), ...metricsOfDatabase(backlog)];
  // This is the library's one way to take a histogram whose observations were counted elsewhere.
  return AggregatorRegistry.aggregate([
    metrics.map((metric) => ({ ...metric, aggregator: 'sum' })),
  ]);
}
