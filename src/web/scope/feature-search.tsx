import { useState } from 'preact/hooks';
import { useDataset } from '../client/dataset';
import { graphql } from '../client/graphql';
import { useQuery } from '../client/use-query';
import { featureName, idsOf } from '../text/names';
import { Combobox } from '../ui/combobox';

const FEATURES = graphql(`
  query Features($search: String) {
    features(search: $search, first: 1000) {
      nodes {
        id
      }
    }
  }
`);

const SUGGESTIONS = 10;

/**
 * Sorts exact matches first and prefixes next. The server sorts by id, which would put
 * "pop" after hundreds of values such as "00s pop".
 */
function closestFirst(ids: string[], search: string): string[] {
  const wanted = search.trim().toLowerCase();
  const distance = (id: string) => {
    const value = featureName(id).value.toLowerCase();
    return wanted && [value === wanted, value.startsWith(wanted), value.includes(wanted), true].indexOf(true);
  };
  return ids.toSorted((a, b) => +distance(a) - +distance(b));
}

interface FeatureSearchProps {
  label: string;
  /** Features that are already chosen are left out of the suggestions. */
  chosen: string[];
  onlyUsers?: boolean;
  onPick: (id: string) => void;
}

export function FeatureSearch({ label, chosen, onlyUsers, onPick }: FeatureSearchProps) {
  const [search, setSearch] = useState<string>();
  // Action features sort before user features and could fill the whole response, so an empty search for user features
  // asks for the prefix "user.".
  const wanted = search?.trim() || (onlyUsers ? 'user.' : '');
  const answer = useQuery(FEATURES, { search: wanted }, { skip: search === undefined, debounce: true });
  const isOffered = (id: string) => !onlyUsers || id.startsWith('user.');
  const found = idsOf(answer.shown?.features.nodes ?? []).filter(
    (id) => isOffered(id) && !chosen.includes(id),
  );
  const examples = useDataset()
    .attributes.filter(({ id }) => isOffered(id))
    .toSorted((a, b) => a.featureCount - b.featureCount)
    .slice(0, 3);
  if (examples.length === 0) return null;

  const options = closestFirst(found, search ?? '')
    .slice(0, SUGGESTIONS)
    .map((id) => {
      const { side, attribute, value } = featureName(id);
      const content = (
        <>
          {value}{' '}
          <span class={`note side-${side}`}>
            {!onlyUsers && (side === 'user' ? 'follower' : 'action')} {attribute}
          </span>
        </>
      );
      return { id, content };
    });
  return (
    <Combobox
      label={label}
      placeholder={`Search by ${examples.map(({ name }) => name).join(', ')}…`}
      onSearch={setSearch}
      {...{ search, answer, options, onPick }}
    />
  );
}
