export const DAY = 86_400;
const OPENING = Date.UTC(2024, 0, 1) / 1000;

export const people = (prefix, count) => Array.from({ length: count }, (_, at) => `${prefix}${at}`);
export const dateOf = (day) => new Date((OPENING + Math.round(day * DAY)) * 1000).toISOString();
export const row = (user, action, day, via = '', value = 10) => [user, action, dateOf(day), via, value];

/** Returns the rows in which this many of Ann's fans, and this many others, buy a product on one day. */
export const sales = (action, day, fans, others) =>
  [...people('fan', fans), ...people('other', others)].map((user) => row(user, action, day));

/** On each of these products, Ann's fans make up a fifth of the buyers. */
export const usualSales = (count) => people('p', count).flatMap((action, at) => sales(action, at, 10, 40));

/** Ann, who has 200 fans, launches the product "new" on day 100. The log runs on to day 110. */
export function launchFiles(rows, { follows = [], kindOf = (() => 'tea') as (action) => string } = {}) {
  const log = [row('ann', 'new', 100), ...rows, row('ann', 'last', 110)];
  const distinct = (column) => [...new Set(log.map((cells) => cells[column]))];
  return {
    'dataset.json': { currency: 'EUR' },
    'log.csv': [['user', 'action', 'time', 'via', 'value'], ...log],
    'follows.csv': [
      ['follower', 'followee', 'since'],
      ...people('fan', 200).map((fan) => [fan, 'ann', '']),
      ...follows,
    ],
    'users.csv': [['id', 'half'], ...distinct(0).map((id) => [id, /[02468]$/.test(id) ? 'even' : 'odd'])],
    'actions.csv': [['id', 'kind'], ...distinct(1).map((id) => [id, kindOf(id)])],
  };
}
