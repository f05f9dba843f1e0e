import { useState } from 'preact/hooks';
import { without } from '../campaign/choices';
import { addFees } from '../campaign/fees';
import { ListReader, type PeopleList } from '../campaign/list-reader';
import { UserChip } from '../campaign/people';
import { useDataset } from '../client/dataset';
import { graphql } from '../client/graphql';
import { useAnswer } from '../client/use-answer';
import { runQuery, useQuery } from '../client/use-query';
import { navigate } from '../routing/navigation';
import { MAX_SEEDS, type ReadoutRoute } from '../routing/route';
import { actionName, featureName, type Named, userName } from '../text/names';
import { exactDuration } from '../text/times';
import { Chip, Chips } from '../ui/chips';
import { Combobox } from '../ui/combobox';
import { LimitField, SelectField } from '../ui/fields';
import { LAUNCH } from './queries';

const SUGGESTIONS = 8;
const WINDOWS = [1, 3, 7, 14, 35].map((days) => days * 86_400);

const LAUNCHES = graphql(`
  query Launches($search: String, $performedBy: [ID!], $first: Int!) {
    actions(search: $search, performedBy: $performedBy, first: $first) {
      nodes {
        id
        name
      }
    }
  }
`);

const USERS = graphql(`
  query Users($search: String, $first: Int!) {
    users(search: $search, first: $first) {
      nodes {
        id
        name
      }
    }
  }
`);

const LAUNCH_FEATURES = graphql(`
  query LaunchFeatures($id: ID!) {
    action(id: $id) {
      id
      name
      features {
        id
      }
    }
  }
`);

interface PickerProps {
  label: string;
  /** The suggestions are found again when the JSON of this value changes. */
  given: unknown;
  find: (search: string, signal: AbortSignal) => Promise<Named[]>;
  nameOf: (item: Named) => string;
  onPick: (id: string) => void;
}

function Picker({ label, given, find, nameOf, onPick }: PickerProps) {
  const [search, setSearch] = useState<string>();
  const wanted = search?.trim() ?? '';
  const answer = useAnswer([given, wanted], (signal) => find(wanted, signal), {
    skip: search === undefined,
    debounce: true,
  });
  const options = (answer.shown ?? []).map((item) => ({
    id: item.id,
    content: (
      <>
        {nameOf(item)} {item.name && <span class="note">{item.id}</span>}
      </>
    ),
  }));
  return (
    <div class="seed-search">
      <Combobox
        placeholder="Search by name or id…"
        onSearch={setSearch}
        {...{ label, search, answer, options, onPick }}
      />
    </div>
  );
}

/** Takes the launch and who was paid, in either order. Each narrows the suggestions for the other. */
export function Pickers({ route }: { route: ReadoutRoute }) {
  const { launch, seeds, like } = route;
  const dataset = useDataset();
  const [opened, setOpened] = useState<'list' | 'options'>();
  const toggle = (part: typeof opened) => ({
    'aria-expanded': opened === part,
    onClick: () => setOpened(opened === part ? undefined : part),
  });
  const change = (part: Partial<ReadoutRoute>) => navigate({ ...route, ...part });
  const answer = useQuery(LAUNCH_FEATURES, { id: launch ?? '' }, { skip: launch === undefined });
  const action = answer.data?.action;

  const findLaunches = async (search: string, signal: AbortSignal) => {
    const performedBy = launch === undefined && seeds.length > 0 ? seeds : undefined;
    return (await runQuery(LAUNCHES, { search, performedBy, first: SUGGESTIONS }, signal)).actions.nodes;
  };
  const findPeople = async (search: string, signal: AbortSignal) => {
    const page = { search, first: SUGGESTIONS + seeds.length };
    const found =
      launch === undefined
        ? (await runQuery(USERS, page, signal)).users
        : (await runQuery(LAUNCH, { ...page, id: launch }, signal)).action?.performers;
    return (found?.nodes ?? []).filter(({ id }) => !seeds.includes(id)).slice(0, SUGGESTIONS);
  };
  const take = (list: PeopleList, paid: string[]) => {
    addFees(dataset, list.fees);
    setOpened(undefined);
    change({ seeds: paid });
  };
  const kindOf = (id: string) => `${featureName(id).attribute} ${featureName(id).value}`;
  const kinds = (action?.features ?? []).filter(({ id }) => !like.includes(id));

  return (
    <div class="money stack" aria-busy={answer.isLoading}>
      <div class="controls">
        <Picker
          label="What was launched"
          given={[launch, seeds]}
          find={findLaunches}
          nameOf={actionName}
          onPick={(id) => change({ launch: id, like: launch === undefined ? like : [] })}
        />
        {seeds.length < MAX_SEEDS && (
          <Picker
            label="Who was paid"
            given={[launch, seeds]}
            find={findPeople}
            nameOf={userName}
            onPick={(id) => change({ seeds: [...seeds, id] })}
          />
        )}
        <button class="button" {...toggle('list')}>
          Add fees or a list
        </button>
        {launch !== undefined && seeds.length > 0 && (
          <button class="button quiet" {...toggle('options')}>
            Options
          </button>
        )}
      </div>
      {opened === 'options' && (
        <div class="controls">
          <LimitField
            label="Window"
            value={route.windowSeconds}
            presets={WINDOWS}
            none={`Usual (${exactDuration(dataset.windowSeconds)})`}
            name={exactDuration}
            onChange={(windowSeconds) => change({ windowSeconds })}
          />
          {kinds.length > 0 && (
            <SelectField
              label="Compare only with"
              value=""
              options={[['', 'Choose a kind…'], ...kinds.map(({ id }): [string, string] => [id, kindOf(id)])]}
              onChange={(id) => change({ like: [...like, id] })}
            />
          )}
        </div>
      )}
      <ListReader isOpen={opened === 'list'} onDrop={() => setOpened('list')}>
        {(list) => (
          <>
            {list.fees.length > 0 && (
              <button
                class={seeds.length > 0 ? 'button primary' : 'button'}
                onClick={() => take(list, seeds)}
              >
                Use the fees only
              </button>
            )}
            {list.ids.length <= MAX_SEEDS ? (
              <button
                class={seeds.length > 0 ? 'button' : 'button primary'}
                onClick={() => take(list, list.ids)}
              >
                These people were paid
              </button>
            ) : (
              list.fees.length === 0 && (
                <p class="take-care">A campaign can have at most {MAX_SEEDS} people.</p>
              )
            )}
          </>
        )}
      </ListReader>
      {(launch !== undefined || seeds.length + like.length > 0) && (
        <Chips>
          {launch !== undefined && (
            <Chip
              kind="launch"
              side="action"
              text={action ? actionName(action) : launch}
              onRemove={() => change({ launch: undefined })}
            />
          )}
          {like.map((id) => (
            <Chip
              key={id}
              kind="compared with"
              side="action"
              text={kindOf(id)}
              onRemove={() => change({ like: without(like, id) })}
            />
          ))}
          {seeds.map((id) => (
            <UserChip key={id} id={id} kind="paid" onRemove={() => change({ seeds: without(seeds, id) })} />
          ))}
        </Chips>
      )}
    </div>
  );
}
