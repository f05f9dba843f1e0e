import type { GraphQLResolveInfo } from 'graphql';
import {
  Arg,
  Ctx,
  Field,
  FieldResolver,
  Float,
  ID,
  Info,
  Int,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import { findScope } from '../analysis/find-scope';
import { forecastFor, MOST_FORECAST_ACTIONS } from '../analysis/forecast';
import { MOST_SEEDS } from '../analysis/groups';
import { checkList, type Pick as PlannedPick, planOf } from '../analysis/plan';
import type { Basis } from '../campaign/forecast';
import type { PlanLimit } from '../campaign/plan';
import { withCommas } from '../model/numbers';
import { CandidatesWindowArg, type GivenCandidates, WhereArg } from './candidates';
import { SetWindowArg } from './chance-test';
import type { Context } from './context';
import { CostsArg, type GivenCosts } from './cost';
import { Credit, Estimate } from './credit';
import { enumOf } from './enums';
import { type Ids, IdsArg } from './group';
import { Influencer } from './influencer';
import { type GivenScope, ScopeArg } from './scope';

@ObjectType({
  description:
    "What further actions should bring within the window, as of the scope's `until` or else the last event.",
})
class Forecast {
  @Field(() => Estimate, { description: 'The direct followups, whatever brings them about.' })
  directCount!: Estimate;

  @Field(() => Credit, { description: 'The direct followups that would not come otherwise.' })
  credit!: Credit;

  @Field(() => Int, {
    description:
      'The past actions inside the scope that the forecast rests on. With none, it goes by people with as many followers.',
  })
  pastActionCount!: number;
}

@Resolver(() => Influencer)
export class ForecastResolver {
  @FieldResolver(() => Forecast, {
    description: 'What they should bring by acting again on something inside the scope.',
  })
  forecast(
    @Root() { set }: Influencer,
    @Arg('actionCount', () => Int, {
      defaultValue: 1,
      description: `How many more times they act, from 1 to ${withCommas(MOST_FORECAST_ACTIONS)}.`,
    })
    actionCount: number,
    @SetWindowArg() windowSeconds: number | null | undefined,
  ) {
    return forecastFor(set.withWindow(windowSeconds), actionCount);
  }
}

const BasisEnum = enumOf<Basis>('Basis', 'The figure of a forecast that a plan makes as large as it can.', {
  VALUE: 'The credited value.',
  CREDIT: 'The credited followups, because the dataset has no values.',
  FOLLOWUPS:
    'The direct followups, because no candidate has any credit. They may come with or without the picks.',
});

const PlanLimitEnum = enumOf<PlanLimit>('PlanLimit', 'Why a plan has no further pick.', {
  COUNT: 'It has as many picks as it may.',
  BUDGET: 'Someone else would be worth picking, but costs more than is left.',
  FEES: 'Everyone else would cost more than they add.',
  CANDIDATES: 'Nobody else would add anything.',
});

@ObjectType({ description: 'One person in a plan, who is paid for one action.' })
class Pick {
  @Field(() => Influencer, { description: "The person alone, inside the plan's scope." })
  influencer!: Influencer;

  @Field(() => Float, { description: 'Their fee, or 1 where no costs were given.' })
  cost!: number;

  @Field(() => Float, { description: "What they add to the plan's basis beyond the earlier picks." })
  adds!: number;

  @Field(() => Float, { description: "What they add to the plan's basis beyond all the other picks." })
  onlyAdds!: number;

  @Field(() => Float, {
    description: 'The share of their direct followups that the other picks would bring too, from 0 to 1.',
  })
  overlap!: number;

  @Field(() => Float, {
    nullable: true,
    description:
      'The highest fee that the value they add to the other picks would cover. Null unless the basis is VALUE.',
  })
  highestFee!: number | null;
}

@ObjectType({ description: 'Whom to pay for one action each. A follower whom two picks reach counts once.' })
class Plan {
  @Field(() => BasisEnum, { description: 'The figure that the plan makes as large as it can.' })
  basis!: Basis;

  @Field(() => Float, { description: "The picks' costs, added up." })
  cost!: number;

  @Field(() => Float, { nullable: true, description: 'What is left of the budget. Null without one.' })
  unspent!: number | null;

  @Field(() => PlanLimitEnum, { description: 'Why there is no further pick.' })
  limitedBy!: PlanLimit;

  @Field(() => Forecast, { description: 'What the picks should bring together.' })
  forecast!: Forecast;
}

@ObjectType({ description: 'A given list of people, beside what a plan would get for the same outlay.' })
class ListCheck {
  @Field(() => Plan, { description: 'The list as it was given.' })
  listed!: Plan;

  @Field(() => Plan, {
    description: "The plan for the list's fees, or for as many people where it has none.",
  })
  planned!: Plan;
}

@Resolver(() => Plan)
export class PlanResolver {
  @FieldResolver(() => [Pick], {
    description: 'The people in `keep` come first, and then the others by what they bring for their cost.',
  })
  picks(
    @Root() { picks }: { picks: PlannedPick[] },
    @Ctx() context: Context,
    @Info() { fieldNodes }: GraphQLResolveInfo,
  ): Pick[] {
    if (!context.chargeForList(fieldNodes, picks.length)) return [];
    return picks.map((pick) => ({ ...pick, influencer: new Influencer(pick.set) }));
  }

  @Query(() => Plan, { description: 'Picks the people whose next action should together bring the most.' })
  async plan(
    @Ctx() context: Context,
    @Arg('budget', () => Float, { nullable: true, description: 'The picks cost at most this together.' })
    budget: number | null | undefined,
    @Arg('count', () => Int, {
      nullable: true,
      description: `At most this many picks, from 1 to ${MOST_SEEDS}.`,
    })
    count: number | null | undefined,
    @CostsArg('Only these users can be picked, at these fees. Without costs, everyone costs 1.')
    costs: GivenCosts,
    @Arg('spendAll', () => Boolean, {
      defaultValue: false,
      description: 'Whether to pick even people whose fee is more than the value that they add.',
    })
    spendAll: boolean,
    @ScopeArg('The actions and the audience to plan for.') scope: GivenScope,
    @WhereArg('Pick only influencers who meet these conditions. `keep` overrules them.')
    where: GivenCandidates,
    @IdsArg('keep', 'Users to pick whatever they bring.') keep: Ids,
    @IdsArg('exclude', 'Users never to pick.') exclude: Ids,
    @CandidatesWindowArg() windowSeconds: number | null | undefined,
  ): Promise<Plan> {
    const view = await context.view();
    const request = { budget, count, costs, spendAll, where, keep, exclude, windowSeconds };
    return planOf(view, request, await findScope(view, scope));
  }

  @Query(() => ListCheck, { description: "Weighs a list of people, such as an agency's, against a plan." })
  async checkList(
    @Ctx() context: Context,
    @Arg('ids', () => [ID], { description: `The people on the list, at most ${MOST_SEEDS}.` }) ids: string[],
    @CostsArg('The fees of everyone on the list, and of anyone else whom the plan may pick.')
    costs: GivenCosts,
    @ScopeArg('The actions and the audience to plan for.') scope: GivenScope,
    @WhereArg('The plan picks only influencers who meet these conditions.') where: GivenCandidates,
    @CandidatesWindowArg() windowSeconds: number | null | undefined,
  ): Promise<ListCheck> {
    const view = await context.view();
    return checkList(view, { ids, costs, where, windowSeconds }, await findScope(view, scope));
  }
}
