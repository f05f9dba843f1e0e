import type { useSite } from './site';
import { percent, type Visitor, whole } from './visitor';

const TABLE = `query ($id: ID!, $scope: Scope, $features: [ID!]! = [], $k: Int! = 6, $l: Int! = 3, $algorithm: Algorithm! = BEST, $attributes: [ID!]) {
  influencer(id: $id, scope: $scope) { having(features: $features) {
    explanations(k: $k, l: $l, algorithm: $algorithm, attributes: $attributes) {
      coverage networkCoverage coveredCount upperBound header { followupCount }
      tree { rowSpan feature { value attribute { name } } }
      rows { features { id value } actionCount followerCount followupCount newFollowupCount lift share networkShare }
    }
  } }
}`;

const times = (lift: number) => (Number.isNaN(lift) ? '–' : `${lift.toFixed(lift < 0.1 ? 2 : 1)}×`);

/** Compares the table on screen with the API's, which it returns. */
export async function expectTable(site: ReturnType<typeof useSite>, visitor: Visitor, variables: object) {
  const table = (await site.ask(TABLE, variables)).influencer.having.explanations;
  expect(table.rows.length).toBeGreaterThan(1);
  const shown = await visitor.cells('Explanations', 'td.number');
  expect(shown.sort(([a], [b]) => +a - +b)).toEqual(
    table.rows.map((row, at) => [
      ...[at + 1, row.actionCount, row.followerCount, row.followupCount, row.newFollowupCount].map(whole),
      row.followupCount < 10 ? 'too few' : times(row.share / row.networkShare),
    ]),
  );
  const cells = await visitor.page
    .locator('.tree-cell')
    .evaluateAll((cells) => cells.map((cell) => [cell.textContent, Number(cell.getAttribute('rowspan'))]));
  const isListed = table.rows.some((row) => row.features.length > 4);
  expect(cells).toEqual(
    isListed
      ? []
      : table.tree.map(({ feature, rowSpan }) => [`${feature.attribute.name} ${feature.value}`, rowSpan]),
  );
  expect(await visitor.page.locator('.listed-features .chip').count()).toBe(
    isListed ? table.rows.flatMap((row) => row.features).length : 0,
  );
  const coverage = await visitor.text('.coverage');
  expect(coverage).toContain(
    `covered ${whole(table.coveredCount)} of ${whole(table.header.followupCount)} followups`,
  );
  expect(coverage).toContain(
    table.upperBound === table.coveredCount
      ? 'Proved best'
      : `can cover more than ${whole(table.upperBound)} (`,
  );
  if (table.networkCoverage > 0.001 && table.networkCoverage < 0.999)
    expect(coverage).toContain(
      `The same rows cover ${percent(table.networkCoverage)} of the whole ${'scope' in variables ? 'audience' : 'network'}`,
    );
  return table;
}
