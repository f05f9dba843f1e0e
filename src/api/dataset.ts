import type { GraphQLResolveInfo } from 'graphql';
import { Ctx, Field, Float, Info, ObjectType, Query, registerEnumType, Resolver } from 'type-graphql';
import { findWindow, timeStepSecondsOf, usualWindowSeconds } from '../analysis/chance';
import { creditOfDataset } from '../analysis/credit';
import type { DatasetView } from '../analysis/dataset-view';
import { findScope } from '../analysis/find-scope';
import { distributionOf, influenceTotalsIn } from '../analysis/influencers';
import { busyUntilOf, periodOf, type DatasetTotals, totalsOf } from '../analysis/totals';
import type { Micros } from '../model/tables';
import { windowForSteps } from '../statistics/time-step';
import { versionKey } from '../store/snapshot';
import type { Store } from '../store/store';
import { WindowArg } from './chance-test';
import type { Context } from './context';
import { Credit } from './credit';
import { Distribution } from './distribution';
import { Attribute } from './feature';
import { DateTime, SafeInt } from './scalars';
import { type GivenScope, ScopeArg } from './scope';

const StoreKind = { NEO4J: 'NEO4J', MEMORY: 'MEMORY' } satisfies Record<string, Store['kind']>;
registerEnumType(StoreKind, {
  name: 'StoreKind',
  description: 'Where the dataset is kept.',
  valuesConfig: {
    NEO4J: { description: 'In Neo4j.' },
    MEMORY: { description: "In this server's memory alone: nothing is saved." },
  },
});

@ObjectType({ description: 'The data that this server answers from.' })
export class Dataset {
  @Field(() => String, { description: "The name from dataset.json, or else the folder's name." })
  readonly name: string;

  @Field(() => StoreKind, { description: 'Where the dataset is kept.' })
  readonly store: Store['kind'];

  @Field(() => Boolean, { description: 'Whether the data is made up, as the demo is.' })
  readonly generated: boolean;

  @Field(() => String, { description: 'Opaque text that differs after every import and every change.' })
  readonly version: string;

  @Field(() => String, {
    nullable: true,
    description: 'The currency of the values, such as "EUR", if dataset.json names one.',
  })
  readonly currency: string | null;

  constructor(private readonly view: DatasetView) {
    const { snapshot } = view;
    this.name = snapshot.settings.name;
    this.store = view.shared.store.kind;
    this.generated = snapshot.settings.generated;
    this.version = versionKey(snapshot);
    this.currency = snapshot.settings.currency ?? null;
  }

  @Field(() => [Attribute], { description: 'The attributes that give features, in order of id.' })
  attributes(@Ctx() context: Context, @Info() { fieldNodes }: GraphQLResolveInfo): Attribute[] {
    const { attributes } = this.view.snapshot.dictionary;
    return context.chargeForList(fieldNodes, attributes.length) ? attributes : [];
  }

  private counted?: DatasetTotals;

  @Field(() => SafeInt, {
    description: 'The users, including those who appear only in the log or the follows.',
  })
  userCount(): number {
    return this.totals.userCount;
  }

  @Field(() => SafeInt, { description: 'The actions, including those that appear only in the log.' })
  actionCount(): number {
    return this.totals.actionCount;
  }

  @Field(() => SafeInt, { description: 'The follows, by direction: a friendship counts twice.' })
  followCount(): number {
    return this.totals.followCount;
  }

  @Field(() => SafeInt, { description: 'The first times that a user performed an action.' })
  eventCount(): number {
    return this.totals.eventCount;
  }

  @Field(() => SafeInt, { description: 'The direct steps of an action from one user to another.' })
  propagationCount(): number {
    return this.totals.propagationCount;
  }

  @Field(() => Float, { nullable: true, description: "The sum of the log's values; null if it has none." })
  value(): number | null {
    return this.totals.value;
  }

  @Field(() => SafeInt, { description: "All influencers' followups, added up." })
  async followupCount(@ScopeArg() scope: GivenScope): Promise<number> {
    return (await influenceTotalsIn(this.view, await findScope(this.view, scope))).followupCount;
  }

  @Field(() => SafeInt, { description: 'The users who have at least one followup.' })
  async influencerCount(@ScopeArg() scope: GivenScope): Promise<number> {
    return (await influenceTotalsIn(this.view, await findScope(this.view, scope))).influencerCount;
  }

  @Field(() => DateTime, {
    nullable: true,
    description: 'The time of the earliest event; null with no events.',
  })
  async firstTime(): Promise<Micros | null> {
    return (await periodOf(this.view)).first;
  }

  @Field(() => DateTime, {
    nullable: true,
    description: 'The time of the latest event; null with no events.',
  })
  async lastTime(): Promise<Micros | null> {
    return (await periodOf(this.view)).last;
  }

  @Field(() => DateTime, {
    nullable: true,
    description:
      'When the log really ends: `lastTime`, unless the last 1% of the events trail far behind the rest, as a stray time does. Null with no events.',
  })
  busyUntil(): Promise<Micros | null> {
    return busyUntilOf(this.view);
  }

  @Field(() => DateTime, {
    nullable: true,
    description:
      'The start of the day a year before `busyUntil`. Pass it as `activeSince` for those who are still active.',
  })
  async recentSince(): Promise<Micros | null> {
    const until = await this.busyUntil();
    if (until === null) return null;
    const day = new Date(Math.floor(until / 1000));
    day.setUTCFullYear(day.getUTCFullYear() - 1);
    return day.setUTCHours(0, 0, 0, 0) * 1000;
  }

  @Field(() => Float, {
    description: "The chance test's window where a request gives none: from dataset.json, or else a week.",
  })
  windowSeconds(): number {
    return usualWindowSeconds(this.view.snapshot);
  }

  @Field(() => Float, {
    nullable: true,
    description:
      'The step in which times are recorded, where events crowd on few times; else null. A window must be longer.',
  })
  timeStepSeconds(): Promise<number | null> {
    return timeStepSecondsOf(this.view);
  }

  @Field(() => Float, {
    nullable: true,
    description:
      "A long enough window, if the times are too coarse for the dataset's window. Otherwise null.",
  })
  async suggestedWindowSeconds(): Promise<number | null> {
    return windowForSteps(this.windowSeconds(), await this.timeStepSeconds());
  }

  @Field(() => Credit, {
    description:
      "All influencers' credit together. Each event counts once, with the largest weight that anyone has for it.",
  })
  async credit(
    @ScopeArg() scope: GivenScope,
    @WindowArg("The chance test's window, in place of the dataset's.")
    windowSeconds: number | null | undefined,
  ): Promise<Credit> {
    const { view } = this;
    return creditOfDataset(view, await findScope(view, scope), findWindow(view.snapshot, windowSeconds));
  }

  @Field(() => Distribution, { description: 'How followups are spread over influencers.' })
  async distribution(@ScopeArg() scope: GivenScope): Promise<Distribution> {
    return new Distribution(await distributionOf(this.view, await findScope(this.view, scope)));
  }

  private get totals(): DatasetTotals {
    return totalsOf(this.view.snapshot);
  }
}

@Resolver()
export class DatasetResolver {
  @Query(() => Dataset, { description: 'The dataset and its totals.' })
  async dataset(@Ctx() context: Context) {
    return new Dataset(await context.view());
  }
}
