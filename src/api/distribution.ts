import type { GraphQLResolveInfo } from 'graphql';
import { Ctx, Field, Float, Info, Int, ObjectType } from 'type-graphql';
import type { Distribution as Fitted } from '../statistics/distribution';
import type { Context } from './context';

@ObjectType({ description: 'How many influencers have one number of followups.' })
class DistributionPoint {
  @Field(() => Int, { description: 'The number of followups.' })
  followupCount!: number;

  @Field(() => Int, { description: 'How many influencers have exactly that many.' })
  influencerCount!: number;
}

@ObjectType({
  description: 'How followups are spread over influencers. The fits are null where there are too few points.',
})
export class Distribution {
  @Field(() => Float, {
    nullable: true,
    description:
      'The slope of the least-squares line through the points on log-log axes, as the paper reports it.',
  })
  readonly slope: number | null;

  @Field(() => Float, {
    nullable: true,
    description:
      'The exponent of a discrete power law, by maximum likelihood (Clauset, Shalizi and Newman, 2009).',
  })
  readonly alpha: number | null;

  @Field(() => Int, {
    nullable: true,
    description: 'The number of followups from which that power law is fitted.',
  })
  readonly xMin: number | null;

  constructor(private readonly fitted: Fitted) {
    ({ slope: this.slope, alpha: this.alpha, xMin: this.xMin } = fitted);
  }

  @Field(() => [DistributionPoint], { description: 'The points, by ascending number of followups.' })
  points(@Ctx() context: Context, @Info() { fieldNodes }: GraphQLResolveInfo): DistributionPoint[] {
    return context.chargeForList(fieldNodes, this.fitted.points.length) ? this.fitted.points : [];
  }
}
