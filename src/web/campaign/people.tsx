import { graphql } from '../client/graphql';
import { useAnswer } from '../client/use-answer';
import { runQuery, useQuery } from '../client/use-query';
import { type Caution, CAUTION_WORDS } from '../evidence/cautions';
import { type Named, userName } from '../text/names';
import { count } from '../text/numbers';
import { Chip } from '../ui/chips';

const USER = graphql(`
  query User($id: ID!) {
    user(id: $id) {
      id
      name
    }
  }
`);

export const people = (howMany: number): string => (howMany === 1 ? '1 person' : `${count(howMany)} people`);

/** Joins texts as "A, B and C". Beyond `most` texts, the rest are only counted. */
export function listed(texts: string[], most = Infinity): string {
  const shown =
    texts.length > most ? [...texts.slice(0, most - 1), `${count(texts.length - most + 1)} more`] : texts;
  return new Intl.ListFormat('en-GB').format(shown);
}

export const namesOf = (users: Named[], most?: number): string => listed(users.map(userName), most);

export const loadUsers = (ids: string[], signal?: AbortSignal): Promise<Named[]> =>
  Promise.all(ids.map(async (id) => (await runQuery(USER, { id }, signal)).user ?? { id, name: null }));

export function UserChip({ id, kind, onRemove }: { id: string; kind: string; onRemove: () => void }) {
  const user = useQuery(USER, { id }).data?.user;
  return <Chip kind={kind} text={user ? userName(user) : id} onRemove={onRemove} />;
}

export function UserNames({ ids }: { ids: string[] }) {
  const { data, isLoading } = useAnswer(ids, (signal) => loadUsers(ids, signal));
  return <span aria-busy={isLoading}>{data ? namesOf(data) : listed(ids)}</span>;
}

export interface Cautioned {
  user: Named;
  cautions: Caution[];
}

export const hasCaution = ({ cautions }: Cautioned): boolean => cautions.length > 0;

/** Names everyone who is under a caution, for a conclusion that rests on those people. */
export const CautionNotes = ({ records }: { records: Cautioned[] }) => (
  <>
    {Object.entries(CAUTION_WORDS).map(([caution, { sentence }]) => {
      const users = records.flatMap(({ user, cautions }) =>
        cautions.includes(caution as Caution) ? user : [],
      );
      return (
        users.length > 0 && (
          <p key={caution}>
            <strong class="take-care">Take care with {namesOf(users, 6)}.</strong> {sentence}
          </p>
        )
      );
    })}
  </>
);
