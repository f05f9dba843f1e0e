import type { RenderableProps } from 'preact';
import { useDataset } from '../client/dataset';
import { Callout } from '../evidence/callout';
import { CoarseTimes } from '../evidence/coarse-times';
import { isInactive, isSupported, verdictOf } from '../evidence/track-record';
import type { CampaignRoute } from '../routing/route';
import { count, pluralize, percent } from '../text/numbers';
import { Figures } from '../ui/figures';
import { CautionNotes, hasCaution } from './people';
import type { Seeds } from './seeds-query';

/** Returns the start of a sentence about `some` of `all` seeds, such as "2 of them are". */
function someAre(some: number, all: number): string {
  if (all === 1) return some === 1 ? 'They are' : 'They are not';
  if (some === all) return 'All of them are';
  return some === 0 ? 'None of them is' : `${some} of them ${some === 1 ? 'is' : 'are'}`;
}

export function CampaignConclusion({
  route,
  seeds,
  children,
}: RenderableProps<{ route: CampaignRoute; seeds: Seeds }>) {
  const dataset = useDataset();
  const people = seeds.members.nodes.map(({ influencer }) => influencer);
  const supported = people.filter(isSupported).length;
  const inactiveCount = people.filter((person) => isInactive(person, dataset)).length;
  const verdicts = people.map(verdictOf);
  const proof = verdicts.includes('RECORDED') ? 'on record as the source or beyond chance' : 'beyond chance';
  return (
    <Callout
      headline={`${people.length === 1 ? 'This seed has' : `Together these ${people.length} seeds have`} ${pluralize(seeds.followupCount, 'followup')}, from ${pluralize(seeds.followers.totalCount, 'follower')}.`}
      isFavourable={supported === people.length && inactiveCount === 0 && !people.some(hasCaution)}
    >
      <p>
        {someAre(supported, people.length)} {proof}
        {supported === 0 ? ', so these followups may just mean that they were early. ' : '. '}
        {inactiveCount > 0 &&
          `${people.length === 1 ? 'They' : inactiveCount === people.length ? 'All of them' : `${inactiveCount} of them`} did nothing in the data’s last year. `}
        {children}
      </p>
      <CautionNotes records={people} />
      {verdicts.some((verdict) => verdict !== 'RECORDED') && <CoarseTimes route={route} />}
    </Callout>
  );
}

export function CampaignFigures({ seeds }: { seeds: Seeds }) {
  const sole = seeds.members.nodes.map((member) => member.onlyFollowupCount);
  const shared = seeds.followupCount - sole.reduce((sum, one) => sum + one, 0);
  return (
    <Figures
      figures={[
        { name: 'Followups together', value: count(seeds.followupCount), note: 'each counted once' },
        { name: 'Followers reached', value: count(seeds.followers.totalCount), note: 'by any of the seeds' },
        { name: 'Overlap', value: percent(shared / seeds.followupCount), note: 'come from several seeds' },
        {
          name: 'Largest risk',
          value: percent(Math.max(...sole) / seeds.followupCount),
          note: 'lost if the key seed leaves',
        },
      ]}
    />
  );
}
