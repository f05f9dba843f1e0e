import { registerEnumType } from 'type-graphql';
import { type Algorithm, ALGORITHMS } from '../explain/mine';

export const AlgorithmEnum = Object.fromEntries(ALGORITHMS.map((name) => [name, name]));

const valuesConfig: Record<Algorithm, { description: string }> = {
  GREEDY: { description: "The paper's method: each row is built one feature at a time. The fastest." },
  EXHAUSTIVE: {
    description:
      'Each row covers exactly the most followups that are still uncovered. It refuses a search that it cannot finish.',
  },
  MOST_POPULAR: {
    description: 'A baseline: each row takes the most frequent features that no earlier row used.',
  },
  RANDOM: { description: 'A baseline: features drawn in proportion to their followups, from `seed`.' },
  BEST: {
    description: 'Searches for the best rows as a set. Repeatable, and never below GREEDY or EXHAUSTIVE.',
  },
};

registerEnumType(AlgorithmEnum, {
  name: 'Algorithm',
  description: 'How explanations are chosen.',
  valuesConfig,
});
