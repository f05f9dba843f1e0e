import { Field, Float, Int, ObjectType } from 'type-graphql';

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
  @Field(() => [DistributionPoint], { description: 'In order of followups.' })
  points!: DistributionPoint[];

  @Field(() => Float, {
    nullable: true,
    description: 'Of the least-squares line through the points on log-log axes, as the paper reports it.',
  })
  slope!: number | null;

  @Field(() => Float, {
    nullable: true,
    description:
      'The exponent of a discrete power law, by maximum likelihood (Clauset, Shalizi and Newman, 2009).',
  })
  alpha!: number | null;

  @Field(() => Int, {
    nullable: true,
    description: 'The number of followups from which that power law is fitted.',
  })
  xMin!: number | null;
}
