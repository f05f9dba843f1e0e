import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import type { Analyst } from '../analysis/analyst';
import { INCIDENT_KINDS } from '../store/neo4j/incidents';

export class Metrics {
  readonly registry = new Registry();

  readonly requests = new Histogram({
    name: 'proxi_request_duration_seconds',
    help: 'HTTP requests, by route and status (499: the client left).',
    labelNames: ['route', 'status'],
    buckets: [0.005, 0.025, 0.1, 0.5, 2, 10, 60],
    registers: [this.registry],
  });

  readonly errors = this.counter(
    'proxi_graphql_errors_total',
    'GraphQL responses with an error, by code.',
    'code',
  );
  readonly queries = this.counter('proxi_neo4j_queries_total', 'Queries sent to Neo4j, by name.', 'query');
  readonly incidents = this.counter(
    'proxi_store_incidents_total',
    'Troubles that the store got past, by kind. The log tells of each.',
    'kind',
  );
  readonly tasks = this.counter(
    'proxi_worker_tasks_total',
    'Tasks given to worker threads, by name.',
    'task',
  );

  constructor() {
    // Each counter starts at zero, because an alert on its increase would otherwise miss the first incident.
    for (const kind of INCIDENT_KINDS) this.incidents.inc({ kind }, 0);
  }

  /** Adds the gauges of a running server. */
  watch(analyst: Analyst): void {
    const gauge = (name: string, help: string, read: () => number) =>
      new Gauge({
        name,
        help,
        registers: [this.registry],
        collect() {
          this.set(read());
        },
      });
    gauge(
      'proxi_worker_tasks_open',
      'Tasks that are running or waiting for a worker.',
      () => analyst.workers.open,
    );
    gauge('proxi_cache_bytes', 'The size of the cached results.', () => analyst.results.bytes);
  }

  /** Adds Node's process metrics. Their observers cannot be stopped, so an embedded Proxi must not call this. */
  watchProcess(): void {
    collectDefaultMetrics({ register: this.registry });
  }

  private counter<Label extends string>(name: string, help: string, label: Label): Counter<Label> {
    return new Counter({ name, help, labelNames: [label], registers: [this.registry] });
  }
}
