import { useState } from 'preact/hooks';
import { graphql } from '../client/graphql';
import { useQuery } from '../client/use-query';
import { navigate } from '../routing/navigation';
import { type CampaignRoute, MAX_SEEDS } from '../routing/route';
import { ConditionControls } from '../scope/condition-controls';
import { userName, userSearchOf } from '../text/names';
import { pluralize } from '../text/numbers';
import { Chips } from '../ui/chips';
import { Combobox } from '../ui/combobox';
import { NumberField } from '../ui/fields';
import { withKept, without } from './choices';
import { UserChip } from './people';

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

export function SeedControls({ route, hasCount }: { route: CampaignRoute; hasCount: boolean }) {
  const { scope, count, keep, exclude } = route;
  const [search, setSearch] = useState<string>();
  const [isOpen, setOpen] = useState(false);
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
        <button class="button folds" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          Choose by hand
        </button>
      </ConditionControls>
      {isOpen && (
        <div class="controls">
          {hasCount && (
            <NumberField
              label="How many seeds"
              value={count}
              min={Math.max(1, keep.length)}
              max={MAX_SEEDS}
              onChange={(count) => navigate({ ...route, count })}
            />
          )}{' '}
          {keep.length < MAX_SEEDS && (
            <div class="seed-search">
              <Combobox
                label="Always include"
                placeholder="Search by name or id…"
                onSearch={setSearch}
                onPick={(id) => navigate(withKept(route, id))}
                {...{ search, answer, options }}
              />
            </div>
          )}
        </div>
      )}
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
