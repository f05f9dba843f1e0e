import { InterfaceType } from 'type-graphql';
import type { FollowupSet } from '../analysis/followup-set';
import { MeasureFields } from './measure-fields';

// The fields that lead to other types are added by those types' resolvers, which keeps imports acyclic.
@InterfaceType('FollowupSet', {
  description:
    'A set of followups: an influencer or group, inside a scope, narrowed by the features gathered on the way down. ' +
    'Every level has this shape, so drill down by nesting.',
})
@MeasureFields('set')
export abstract class SetOfFollowups {
  constructor(readonly set: FollowupSet) {}
}
