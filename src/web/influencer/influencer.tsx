import type { ComponentChildren } from 'preact';
import { Breakdowns } from '../breakdown/breakdowns';
import { useDataset } from '../client/dataset';
import { useQuery } from '../client/use-query';
import { eventNoun } from '../evidence/credit';
import { CreditList } from '../followups/credit-list';
import { SaveReport } from '../report/save-report';
import { Link } from '../routing/navigation';
import { type InfluencerRoute, followupSetOf } from '../routing/route';
import { Explanations } from '../table/explanations';
import { Description } from '../table/sentence';
import { featuresTitle, idsOf, userName } from '../text/names';
import { Timeline } from '../timeline/timeline';
import { FeatureChips } from '../ui/chips';
import { Figures } from '../ui/figures';
import { Heading } from '../ui/heading';
import { Panel } from '../ui/panel';
import { Loaded, NoFollowups } from '../ui/states';
import { Breadcrumbs } from './breadcrumbs';
import { CampaignLink } from './campaign-link';
import { DISTINCTIVE_PANEL, DistinctiveRows } from './distinctive-rows';
import { figuresOf } from './figures';
import { Conclusion, RowEvidence } from './conclusion';
import { EVIDENCE, INFLUENCER, type Profile } from './queries';
import { Actions, Followers } from './tallies';
import { UnknownUser } from './unknown';
import './influencer.css';

/** The `children` are shown beside the explanation table. */
function Tabs({ route, children }: { route: InfluencerRoute; children: ComponentChildren }) {
  const isRow = route.levels.length > 1;
  const noun = eventNoun(useDataset());
  const tab = (name: InfluencerRoute['tab'], text: string) => (
    <Link key={name} to={{ ...route, tab: name }} aria-current={route.tab === name}>
      {text}
    </Link>
  );
  const tabs = [tab('explain', isRow ? 'Explain further' : 'Audience'), tab('list', 'Followers and actions')];
  return (
    <>
      <nav class="tabs sections" aria-label="Sections">
        {isRow ? tabs.reverse() : tabs}
        {tab('credit', `Each ${noun}`)}
      </nav>
      {route.tab === 'explain' && (
        <>
          <div class="beside-table">
            <div class="stack">{children}</div>
            <Explanations route={route} />
          </div>
          <Breakdowns route={route} />
        </>
      )}
      {route.tab === 'list' && (
        <div class="columns">
          <Followers route={route} />
          <Actions route={route} />
        </div>
      )}
      {route.tab === 'credit' && <CreditList route={route} />}
    </>
  );
}

function Title({ route, profile: { user, having } }: { route: InfluencerRoute; profile: Profile }) {
  const { features } = followupSetOf(route);
  if (features.length > 0)
    return (
      <Heading title={featuresTitle(features)}>
        <p>
          Followups of {userName(user)} <Description features={features} />.
        </p>
      </Heading>
    );
  const buttons = having.followupCount > 0 && (
    <div class="controls">
      <CampaignLink route={route} />
      <SaveReport route={route} />
    </div>
  );
  return (
    <Heading title={userName(user)} aside={buttons}>
      {user.name !== null && <span>Id {user.id}</span>}
      <FeatureChips ids={idsOf(user.features)} />
    </Heading>
  );
}

/** Shows an influencer, or one of their rows at any depth. One view serves both, because both are sets of followups. */
export function Influencer({ route }: { route: InfluencerRoute }) {
  const set = followupSetOf(route);
  const answer = useQuery(INFLUENCER, set);
  const evidence = useQuery(EVIDENCE, { ...set, windowSeconds: route.windowSeconds });
  const isRow = set.features.length > 0;
  return (
    <Loaded answer={answer} loadingText="Finding followups">
      {({ influencer: profile }) => {
        if (!profile) return <UnknownUser id={route.id} />;
        const hasFollowups = profile.having.followupCount > 0;
        return (
          <>
            <Breadcrumbs route={route} influencer={profile.user} />
            <Title route={route} profile={profile} />
            {hasFollowups && !isRow && (
              <Loaded answer={evidence} loadingText="Working out what they brought">
                {({ influencer }) => influencer && <Conclusion route={route} evidence={influencer} />}
              </Loaded>
            )}
            <Figures figures={figuresOf(profile, isRow)} />
            {isRow && evidence.data?.influencer && (
              <RowEvidence route={route} evidence={evidence.data.influencer} />
            )}
            {hasFollowups ? (
              <Tabs route={route}>
                <Panel {...DISTINCTIVE_PANEL}>
                  <Loaded answer={evidence} loadingText="Comparing">
                    {({ influencer }) =>
                      influencer && <DistinctiveRows route={route} set={influencer.having} />
                    }
                  </Loaded>
                </Panel>
                <Timeline route={route} />
              </Tabs>
            ) : (
              <NoFollowups
                route={route}
                otherwise={`Nobody followed up on ${isRow ? 'these features' : 'this user'}. Use the links above to go back.`}
              />
            )}
          </>
        );
      }}
    </Loaded>
  );
}
