import { Field, Float, ID, InputType } from 'type-graphql';
import type { Micros } from '../model/tables';
import type { Addition, EntityRow, EventRow, FollowRow, Removal } from '../store/changes/change';
import { DateTime } from './scalars';

@InputType({ description: 'Names an event.' })
class EventKey {
  @Field(() => ID, { description: 'Who acted.' })
  user!: string;

  @Field(() => ID, { description: 'What they did.' })
  action!: string;
}

@InputType({
  description:
    'A row of the log. The first time that a user performed an action is the event, and later rows add only their value.',
})
class EventInput extends EventKey implements EventRow {
  @Field(() => DateTime, { description: 'When they did it.' })
  time!: Micros;

  @Field(() => ID, {
    nullable: true,
    description: 'The user from whom they had it, as in a repost or a referral.',
  })
  via?: string | null;

  @Field(() => Float, {
    nullable: true,
    description:
      'What it was worth; a refund is negative. Rows with one user, action and time are added up, and replace the stored value. Without a value the stored one stays.',
  })
  value?: number | null;
}

@InputType({ description: 'Names a follow. Among friendships it means both directions.' })
class FollowKey {
  @Field(() => ID, { description: 'Who follows.' })
  follower!: string;

  @Field(() => ID, { description: 'Who is followed. Influence flows from here.' })
  followee!: string;
}

@InputType({ description: 'A follow. A repeated one keeps its earliest `since`.' })
class FollowInput extends FollowKey implements FollowRow {
  @Field(() => DateTime, {
    nullable: true,
    description: 'When it began; without this it has always been there.',
  })
  since?: Micros | null;
}

@InputType({ description: 'All values of one attribute.' })
class AttributeInput {
  @Field(() => String, { description: 'The name without the side, such as "gender".' })
  name!: string;

  @Field(() => [String], { description: 'They replace the stored values; an empty list clears them.' })
  values!: string[];
}

@InputType({ description: 'A user or an action. Fields and attributes that are left out stay as they are.' })
class EntityInput implements EntityRow {
  @Field(() => ID, { description: 'A new or a known id.' })
  id!: string;

  @Field(() => String, { nullable: true, description: 'The name to show. Empty text clears it.' })
  name?: string | null;

  @Field(() => [AttributeInput], { nullable: true, description: 'The attributes to set.' })
  attributes?: AttributeInput[] | null;
}

@InputType({ description: 'Rows to add to the four tables.' })
export class AddDataInput implements Addition {
  @Field(() => [EventInput], { nullable: true, description: 'Events, in any order; late ones are fine.' })
  events?: EventInput[] | null;

  @Field(() => [FollowInput], { nullable: true, description: 'Follows.' })
  follows?: FollowInput[] | null;

  @Field(() => [EntityInput], { nullable: true, description: 'Users.' })
  users?: EntityInput[] | null;

  @Field(() => [EntityInput], { nullable: true, description: 'Actions.' })
  actions?: EntityInput[] | null;
}

@InputType({ description: 'What to take out. Whatever is not there is ignored.' })
export class RemoveDataInput implements Removal {
  @Field(() => [ID], {
    nullable: true,
    description: 'Users, with their events and follows. A `via` that names one is blanked.',
  })
  users?: string[] | null;

  @Field(() => [ID], { nullable: true, description: 'Actions, with their events.' })
  actions?: string[] | null;

  @Field(() => [EventKey], {
    nullable: true,
    description: 'Events, each with all its rows. Their users and actions stay.',
  })
  events?: EventKey[] | null;

  @Field(() => [FollowKey], { nullable: true, description: 'Follows.' })
  follows?: FollowKey[] | null;
}
