import type { GraphQLResolveInfo } from 'graphql';
import { Arg, Ctx, Field, FieldResolver, Info, Int, ObjectType, Resolver, Root } from 'type-graphql';
import { timelineOf } from '../analysis/set-lists';
import type { Micros } from '../model/tables';
import { type Interval, MOST_PERIODS, type TimelinePeriod } from '../statistics/timeline';
import type { Context } from './context';
import { enumOf } from './enums';
import { SetOfFollowups } from './followup-set';
import { DateTime } from './scalars';

const IntervalEnum = enumOf<Interval>('Interval', "The length of a timeline's periods, which are in UTC.", {
  HOUR: 'Hours.',
  DAY: 'Days.',
  WEEK: 'Weeks that start on Monday.',
  MONTH: 'Calendar months.',
  YEAR: 'Calendar years.',
});

@ObjectType({ description: 'One period of a timeline.' })
class Period implements TimelinePeriod {
  @Field(() => DateTime, { description: 'Its first moment.' })
  start!: Micros;

  @Field(() => Int, { description: 'The followups whose time lies in it.' })
  followupCount!: number;
}

@Resolver(() => SetOfFollowups)
export class TimelineResolver {
  @FieldResolver(() => [Period], {
    description: `The followups by their time, from the first one's period to the last one's, empty ones included. At most ${MOST_PERIODS} periods.`,
  })
  async timeline(
    @Root() { set }: SetOfFollowups,
    @Ctx() context: Context,
    @Info() { fieldNodes }: GraphQLResolveInfo,
    @Arg('interval', () => IntervalEnum, { defaultValue: 'MONTH', description: 'How long a period is.' })
    interval: Interval,
  ): Promise<Period[]> {
    const periods = await timelineOf(set, interval);
    return context.chargeForList(fieldNodes, periods.length) ? periods : [];
  }
}
