import { useState } from 'preact/hooks';
import { type Attribute, useDataset } from '../client/dataset';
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

/** A chip reads "genre horror", so a search may name an attribute before the value. */
function splitSearch(search: string, attributes: Attribute[]): { attribute?: string; value: string } {
  const typed = search.trim();
  const attribute = attributes
    .map(({ name }) => name)
    .sort((a, b) => b.length - a.length)
    .find((name) => typed.toLowerCase().startsWith(`${name} `));
  return { attribute, value: typed.slice(attribute?.length).trim() };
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
  const { attributes } = useDataset();
  const { attribute, value } = splitSearch(search ?? '', attributes);
  // Action features sort before user features and could fill the whole response, so an empty search for user features
  // asks for the prefix "user.".
  const wanted = value || (onlyUsers ? 'user.' : '');
  const answer = useQuery(FEATURES, { search: wanted }, { skip: search === undefined, debounce: true });
  const isOffered = (id: string) => !onlyUsers || id.startsWith('user.');
  const isMeant = (id: string) =>
    !attribute || featureName(id).attribute === attribute || id.toLowerCase().includes(`${attribute} `);
  const found = idsOf(answer.shown?.features.nodes ?? []).filter(
    (id) => isOffered(id) && isMeant(id) && !chosen.includes(id),
  );
  const examples = attributes
    .filter(({ id }) => isOffered(id))
    .toSorted((a, b) => a.featureCount - b.featureCount)
    .slice(0, 3);
  if (examples.length === 0) return null;

  const options = closestFirst(found, value)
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
