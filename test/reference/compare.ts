import { referenceAnswer } from './answers';
import { questionFor } from './networks';

const CATALOG = `{
  dataset { userCount actionCount followCount eventCount propagationCount followupCount influencerCount }
  users(first: 50) { nodes { id name features { id } } }
  features(first: 50) { nodes { id } }
}`;

const EVERYTHING = `
  query ($scope: Scope, $otherScope: Scope, $ids: [ID!], $other: ID!, $keep: [ID!], $exclude: [ID!], $features: [ID!], $byFeatures: Boolean!, $k: Int!, $l: Int!) {
    influencers(scope: $scope, first: 8) { totalCount nodes { id rank ...set overlap(with: $other) { followupCount followerCount } } }
    influencer(id: $other, scope: $otherScope) { rank user { name } ...counts }
    group(ids: $ids, scope: $scope) { ...group }
    audience: group(features: $features, scope: $scope) @include(if: $byFeatures) { ...group }
    seeds(count: 3, scope: $scope, keep: $keep, exclude: $exclude) { ...group }
    free: seeds(count: 8, scope: $otherScope) { members { nodes { influencer { id } newFollowupCount } } }
  }
  fragment counts on FollowupSet { actionCount followerCount followupCount followupsPerAction lift }
  fragment listed on FollowupConnection { totalCount nodes { action { id } follower { id } time delaySeconds hops path { user { id } time } } }
  fragment table on ExplanationTable { header { ...counts } coveredCount coverage rows { features { id } ...counts share networkShare newFollowupCount } }
  fragment group on Group { ...set members(first: 8) { totalCount nodes { influencer { id followupCount } newFollowupCount onlyFollowupCount } } }
  fragment set on FollowupSet {
    ...counts
    followups(first: 30) { ...listed }
    followers(first: 8) { totalCount nodes { user { id } followupCount followups(first: 2) { ...listed } } }
    actions(first: 4) { totalCount nodes { action { id name features { id } } followupCount followups(first: 2) { totalCount } } }
    breakdown { totalCount nodes { feature { id } ...counts share networkShare breakdown(first: 2) { nodes { feature { id } ...counts share } } } }
    exact: explanations(k: $k, l: $l, algorithm: EXHAUSTIVE) { ...table }
    explanations(k: $k, l: $l) {
      ...table
      onOther: appliedTo(influencer: $other) { ...table }
      elsewhere: appliedTo(scope: $otherScope) { ...table }
      alternatives(first: 3) { totalCount nodes { influencer { id } matchedCount similarity table { coveredCount } } }
      rows {
        followers(first: 2) { totalCount }
        explanations(k: 1, l: 1) {
          ...table
          appliedTo(influencer: $other, scope: $otherScope) { ...table }
          alternatives(first: 2) { nodes { influencer { id } matchedCount } }
        }
      }
    }
  }`;

const plain = (value) => JSON.parse(JSON.stringify(value));

/** Asks a server nearly everything, and expects the brute-force answers. Returns how many followups it met. */
export async function expectReferenceAnswers(proxi, tables, question) {
  const catalog = await proxi.ask(CATALOG);
  expect(catalog).toEqual(plain(referenceAnswer(tables, CATALOG)));
  if (catalog.users.nodes.length === 0) return 0;
  const variables = plain(
    questionFor(question, ...[catalog.users, catalog.features].map(({ nodes }) => nodes.map(({ id }) => id))),
  );
  const answer = await proxi.ask(EVERYTHING, variables);
  expect(answer).toEqual(plain(referenceAnswer(tables, EVERYTHING, variables)));
  return answer.influencers.nodes.reduce((sum, { followupCount }) => sum + followupCount, 0);
}
