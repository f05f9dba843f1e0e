import { useState } from 'preact/hooks';
import { graphql } from '../client/graphql';
import { useQuery } from '../client/use-query';
import { navigate } from '../routing/navigation';
import { type CampaignRoute, MAX_SEEDS } from '../routing/route';
import { ConditionControls } from '../scope/condition-controls';
import { userName, userSearchOf } from '../text/names';
import { pluralize } from '../text/numbers';
import { Chip, Chips } from '../ui/chips';
import { Combobox } from '../ui/combobox';
import { NumberField } from '../ui/fields';
import { withKeptSeeds, without } from './choices';

const CANDIDATES = graphql(`
  query Candidates($scope: Scope, $search: String) {
    influencers(scope: $scope, search: $search, first: 8) {
      nodes {
        user {
          id
          name
        }
        followupCount
      }
    }
  }
`);

const USER = graphql(`
  query User($id: ID!) {
    user(id: $id) {
      id
      name
    }
  }
`);

function UserChip({ id, kind, onRemove }: { id: string; kind: string; onRemove: () => void }) {
  const user = useQuery(USER, { id }).data?.user;
  return <Chip kind={kind} text={user ? userName(user) : id} onRemove={onRemove} />;
}

export function SeedControls({ route }: { route: CampaignRoute }) {
  const { scope, count, keep, exclude } = route;
  const [search, setSearch] = useState<string>();
  const answer = useQuery(
    CANDIDATES,
    { scope, search: userSearchOf(search ?? '') },
    { skip: search === undefined, debounce: true },
  );
  const options = (answer.shown?.influencers.nodes ?? [])
    .filter(({ user }) => !keep.includes(user.id))
    .map(({ user, followupCount }) => ({
      id: user.id,
      content: (
        <>
          {userName(user)} <span class="note">{pluralize(followupCount, 'followup')}</span>
        </>
      ),
    }));
  return (
    <>
      <ConditionControls route={route}>
        <NumberField
          label="How many seeds"
          value={count}
          min={Math.max(1, keep.length)}
          max={MAX_SEEDS}
          onChange={(count) => navigate({ ...route, count })}
        />
        {keep.length < MAX_SEEDS && (
          <div class="seed-search">
            <Combobox
              label="Always include"
              placeholder="Search by name or id…"
              onSearch={setSearch}
              onPick={(id) => navigate(withKeptSeeds(route, [...keep, id]))}
              {...{ search, answer, options }}
            />
          </div>
        )}
      </ConditionControls>
      {keep.length + exclude.length > 0 && (
        <Chips>
          {keep.map((id) => (
            <UserChip
              key={`keep ${id}`}
              id={id}
              kind="kept"
              onRemove={() => navigate({ ...route, keep: without(keep, id) })}
            />
          ))}
          {exclude.map((id) => (
            <UserChip
              key={`exclude ${id}`}
              id={id}
              kind="left out"
              onRemove={() => navigate({ ...route, exclude: without(exclude, id) })}
            />
          ))}
          <li>
            <button class="button small quiet" onClick={() => navigate({ ...route, keep: [], exclude: [] })}>
              Pick afresh
            </button>
          </li>
        </Chips>
      )}
    </>
  );
}
