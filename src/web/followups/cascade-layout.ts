import type { Named } from '../text/names';
import { millisOf } from '../text/times';

export type Path = { user: Named; time: string }[];

export interface Person {
  user: Named;
  delaySeconds: number;
  hops: number;
  /** This flag is false for the influencer, and for a user outside the scope or the row through whom a chain passes. */
  isFollowup: boolean;
  parent?: Person;
  children: Person[];
  /** Each person has one line of the chart, and the lines are numbered from the top. */
  line: number;
  /** `reached` counts the person's descendants in the tree. */
  reached: number;
}

/**
 * Merges chains into a tree, and returns its people in depth-first order, starting with the influencer. Each person
 * gets a line below their parent, with earlier children first, so no two links cross.
 */
export function layOutCascade(paths: Path[]): Person[] {
  const people = new Map<string, Person>();
  for (const path of paths) {
    let parent: Person | undefined;
    for (const [hops, { user, time }] of path.entries()) {
      let person = people.get(user.id);
      if (!person) {
        const delaySeconds = (millisOf(time) - millisOf(path[0].time)) / 1000;
        person = { user, delaySeconds, hops, parent, isFollowup: false, children: [], line: 0, reached: 0 };
        people.set(user.id, person);
        parent?.children.push(person);
      }
      if (hops === path.length - 1) person.isFollowup = true;
      parent = person;
    }
  }
  const ordered: Person[] = [];
  const waiting = [...people.values()].slice(0, 1);
  for (let person = waiting.pop(); person; person = waiting.pop()) {
    person.line = ordered.push(person) - 1;
    waiting.push(...person.children.sort((a, b) => b.delaySeconds - a.delaySeconds));
  }
  for (const { parent, reached } of ordered.toReversed()) if (parent) parent.reached += reached + 1;
  return ordered;
}

export function chainTo(person: Person | undefined): Person[] {
  const chain = [];
  for (let step = person; step; step = step.parent) chain.push(step);
  return chain;
}
