import { byText } from './tables';

const AGES = [
  [56, '56+'],
  [50, '50-55'],
  [45, '45-49'],
  [35, '35-44'],
  [25, '25-34'],
  [18, '18-24'],
  [0, '<18'],
];

/** Each user's and action's feature ids. `age` is the one numeric attribute of the random networks. */
export function featuresOf(entities, side) {
  const usual = (name, value) => {
    if (name === 'age') return AGES.find(([from]) => Number(value) >= from)[1];
    const all = [...entities.values()].flatMap(({ attributes }) => attributes[name] ?? []);
    const uses = (spelling) => all.filter((other) => other === spelling).length;
    return all
      .filter((other) => other.toLowerCase() === value.toLowerCase())
      .sort((a, b) => uses(b) - uses(a) || byText(a, b))[0];
  };
  const idsOf = ({ attributes }) =>
    Object.entries(attributes).flatMap(([name, values]) =>
      values.map((value) => `${side}.${name}=${usual(name, value)}`),
    );
  return new Map([...entities].map(([id, entity]) => [id, [...new Set(idsOf(entity))].sort()]));
}

const subsets = (items, size) =>
  size === 0
    ? [[]]
    : items.flatMap((item, at) => subsets(items.slice(at + 1), size - 1).map((rest) => [item, ...rest]));

/** GREEDY or EXHAUSTIVE on followups given as lists of feature ids. */
export function mine(followups, { k, l, algorithm }) {
  let left = followups.filter((features) => features.length >= l);
  const all = [...new Set(left.flat())].sort();
  const covers = (row) => (features) => row.every((feature) => features.includes(feature));
  const best = (rows) =>
    rows.reduce((a, b) => (left.filter(covers(b)).length > left.filter(covers(a)).length ? b : a));
  const grow = (row) =>
    row.length === l
      ? row
      : grow(best(all.filter((feature) => !row.includes(feature)).map((feature) => [...row, feature])));
  const rows = [];
  while (rows.length < k && left.length > 0) {
    const row = algorithm === 'GREEDY' ? grow([]) : best(subsets(all, l));
    rows.push(row.sort());
    left = left.filter((features) => !covers(row)(features));
  }
  return rows;
}
