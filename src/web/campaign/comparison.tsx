import type { ResultOf } from 'gql.tada';
import { graphql } from '../client/graphql';
import { idsOf } from '../text/names';
import { count, pluralize, percent } from '../text/numbers';
import { Bar, Legend } from '../ui/bar';
import { FeatureChips } from '../ui/chips';
import { Figures } from '../ui/figures';
import { WideTable } from '../ui/wide-table';

export const PERIODS = graphql(`
  query Periods(
    $ids: [ID!]
    $earlier: Scope
    $later: Scope
    $k: Int!
    $l: Int!
    $algorithm: Algorithm!
    $attributes: [ID!]
  ) {
    group(ids: $ids, scope: $earlier) {
      explanations(k: $k, l: $l, algorithm: $algorithm, attributes: $attributes) {
        coverage
        coveredCount
        header {
          followupCount
        }
        rows {
          features {
            id
          }
          share
        }
        appliedTo(scope: $later) {
          coverage
          coveredCount
          header {
            followupCount
          }
          rows {
            share
          }
        }
      }
    }
  }
`);

type Table = NonNullable<ResultOf<typeof PERIODS>['group']['explanations']>;

const covered = (name: string, { coverage, coveredCount, header }: Table['appliedTo']) => ({
  name,
  value: percent(coverage),
  note: `${count(coveredCount)} of ${pluralize(header.followupCount, 'followup')}`,
});

export function Comparison({ table }: { table: Table }) {
  const later = table.appliedTo;
  const max = Math.max(...[...table.rows, ...later.rows].map((row) => row.share));
  return (
    <>
      <Figures figures={[covered('Covered earlier', table), covered('Covered later', later)]} />
      <WideTable label="Rows in both periods">
        <thead>
          <tr>
            <th>Followups with all of</th>
            <th class="number">Share earlier</th>
            <th class="number">Share later</th>
            <td class="bar-cell wide-only" />
          </tr>
        </thead>
        <tbody>
          {table.rows.map(({ features, share }, at) => (
            <tr key={at}>
              <th scope="row">
                <FeatureChips ids={idsOf(features)} />
              </th>
              <td class="number">{percent(share)}</td>
              <td class="number">
                <strong>{percent(later.rows[at].share)}</strong>
              </td>
              <td class="wide-only">
                <div class="period-bars">
                  <Bar value={share} solid={0} max={max} />
                  <Bar value={later.rows[at].share} max={max} />
                </div>
              </td>
            </tr>
          ))}
        </tbody>
      </WideTable>
      <div class="wide-only">
        <Legend items={{ pale: 'Earlier', solid: 'Later' }} />
      </div>
    </>
  );
}
