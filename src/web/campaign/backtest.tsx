import { userName } from '../text/names';
import { count } from '../text/numbers';
import { Bar } from '../ui/bar';
import { WideTable } from '../ui/wide-table';
import type { Team, Backtest } from './run-backtest';
import { hasTooLittleData, backtestSentence } from './backtest-words';

export const BACKTEST_PANEL = {
  title: 'Does it hold later?',
  about:
    'Seeds are picked again as they would have been on an earlier day, and judged by what came afterwards. Whom you kept or left out by hand plays no part in that pick.',
};

const MAX_NAMES = 5;

function namesOf({ users }: Team): string {
  const more = users.length > MAX_NAMES ? ` and ${users.length - MAX_NAMES} more` : '';
  return users.slice(0, MAX_NAMES).map(userName).join(', ') + more;
}

export function BacktestResult({ backtest }: { backtest: Backtest }) {
  const teams: [string, Team][] = [
    ['Seeds picked then', backtest.seeds],
    ['Top of the ranking then', backtest.topOfRanking],
    ['Picked with hindsight', backtest.hindsight],
  ];
  const max = Math.max(...teams.map(([, team]) => team.followupCount));
  return (
    <>
      {!hasTooLittleData(backtest) && (
        <WideTable label="Followups afterwards">
          <thead>
            <tr>
              <th>Team</th>
              <th class="number">Followups afterwards</th>
              <td class="backtest-bars" />
            </tr>
          </thead>
          <tbody>
            {teams.map(([name, team], at) => (
              <tr key={name}>
                <th scope="row">
                  {name} <span class="under-name">{namesOf(team)}</span>
                </th>
                <td class="number">
                  <strong>{count(team.followupCount)}</strong>
                </td>
                <td>
                  <Bar value={team.followupCount} solid={at === 0 ? team.followupCount : 0} max={max} />
                </td>
              </tr>
            ))}
          </tbody>
        </WideTable>
      )}
      <p class="backtest-sentence">{backtestSentence(backtest)}</p>
    </>
  );
}
