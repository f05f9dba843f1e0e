import 'reflect-metadata';
import { Arg, type ClassType, Field, Int, ObjectType } from 'type-graphql';
import type { DatasetView } from '../analysis/dataset-view';
import { type LazyList, itemsOf } from '../analysis/list';
import { checkRange } from '../model/errors';
import { versionKey } from '../store/snapshot';
import { Cursors } from './cursor';

export const LARGEST_PAGE = 1000;

export const First = (defaultValue: number) =>
  Arg('first', () => Int, { defaultValue, description: `How many to return, from 0 to ${LARGEST_PAGE}.` });

export const After = () =>
  Arg('after', () => String, { nullable: true, description: 'Continue after this cursor of the same list.' });

export type Cursor = string | null | undefined;

@ObjectType({ description: 'Where a page stands in its list.' })
class PageInfo {
  @Field(() => Boolean, { description: 'Whether anything follows this page.' })
  hasNextPage!: boolean;

  @Field(() => Boolean, { description: 'Whether anything comes before this page.' })
  hasPreviousPage!: boolean;

  @Field(() => String, {
    nullable: true,
    description: 'The cursor of the first item; null on an empty page.',
  })
  startCursor!: string | null;

  @Field(() => String, {
    nullable: true,
    description: 'Pass this as `after` for the next page; null on an empty page.',
  })
  endCursor!: string | null;
}

export class Page<Node> {
  constructor(
    readonly nodes: Node[],
    readonly totalCount: number,
    private readonly start: number,
    private readonly cursors: Cursors,
  ) {}

  get edges() {
    return this.nodes.map((node, at) => ({ node, cursor: this.cursors.write(this.start + at) }));
  }

  get pageInfo(): PageInfo {
    const { start, cursors } = this;
    const end = start + this.nodes.length;
    return {
      hasNextPage: end < this.totalCount,
      hasPreviousPage: start > 0,
      startCursor: start < end ? cursors.write(start) : null,
      endCursor: start < end ? cursors.write(end - 1) : null,
    };
  }
}

/** Checks the paging arguments, then gets the list and cuts the page from it. */
export async function paginate<Item, Node>(
  view: DatasetView,
  [first, after]: [number, Cursor],
  getList: () => LazyList<Item> | Promise<LazyList<Item>>,
  toNode: (item: Item) => Node,
): Promise<Page<Node>> {
  checkRange('first', first, 0, LARGEST_PAGE);
  const list = await getList();
  await view.scheduler.turn();
  const cursors = new Cursors(versionKey(view.snapshot), list.key);
  const start = typeof after === 'string' ? cursors.read(after, list.length) + 1 : 0;
  return new Page(itemsOf(list, start, first).map(toNode), list.length, start, cursors);
}

/** Makes the Relay connection type for a node type. Resolvers return a `Page` for such a field. */
export function connectionOf<Node extends object>(name: string, nodeType: ClassType<Node>): ClassType {
  @ObjectType(`${name}Edge`, { description: `One ${name} with its cursor.` })
  class Edge {
    @Field(() => nodeType, { description: 'The item.' })
    node!: Node;

    @Field(() => String, { description: 'Pass this as `after` to continue from here.' })
    cursor!: string;
  }

  @ObjectType(`${name}Connection`, { description: `One page of a list of ${name}.` })
  class Connection {
    @Field(() => [nodeType], { description: 'The items of this page.' })
    nodes!: Node[];

    @Field(() => [Edge], { description: 'The items of this page, each with its cursor.' })
    edges!: Edge[];

    @Field(() => Int, { description: 'The length of the whole list.' })
    totalCount!: number;

    @Field(() => PageInfo, { description: 'Where this page stands in the list.' })
    pageInfo!: PageInfo;
  }
  return Connection;
}
