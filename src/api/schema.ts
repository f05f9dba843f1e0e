import 'reflect-metadata';
import type { GraphQLSchema } from 'graphql';
import { buildSchemaSync } from 'type-graphql';
import { cacheKeyResolvers } from './cache-key';
import { ChanceTestResolver } from './chance-test';
import { ChangeResolver } from './change';
import { ComparingResolver } from './comparing';
import { CreditResolver } from './credit';
import { DatasetResolver } from './dataset';
import { EntityResolver } from './entity';
import { ExplanationResolver } from './explanation';
import { FeatureResolver } from './feature';
import { FollowupResolver } from './followup';
import { GroupResolver } from './group';
import { InfluencerResolver } from './influencer';
import { PeopleListResolver } from './people-list';
import { PerformersResolver } from './performers';
import { ForecastResolver, PlanResolver } from './plan';
import { ReadoutResolver } from './readout';
import { SubsetResolver } from './subset';
import { TimelineResolver } from './timeline';
import { ActionUpstreamResolver, UserUpstreamResolver } from './upstream';

function build(): GraphQLSchema {
  const schema = buildSchemaSync({
    resolvers: [
      DatasetResolver,
      InfluencerResolver,
      EntityResolver,
      FeatureResolver,
      SubsetResolver,
      TimelineResolver,
      ChanceTestResolver,
      CreditResolver,
      ExplanationResolver,
      FollowupResolver,
      GroupResolver,
      UserUpstreamResolver,
      ActionUpstreamResolver,
      ForecastResolver,
      PlanResolver,
      ReadoutResolver,
      PeopleListResolver,
      PerformersResolver,
      ComparingResolver,
      ChangeResolver,
      ...cacheKeyResolvers,
    ],
  });
  // type-graphql has no way to describe the root types.
  Object.assign(schema.getQueryType() ?? {}, { description: 'One query sees one version of the dataset.' });
  Object.assign(schema.getMutationType() ?? {}, { description: 'Changes to the stored tables.' });
  return schema;
}

export const schema = build();
