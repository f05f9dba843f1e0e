import {
  type DocumentNode,
  type FieldNode,
  getArgumentValues,
  getNamedType,
  getVariableValues,
  type GraphQLNamedType,
  type GraphQLSchema,
  isInterfaceType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { MOST_FEATURES, MOST_ROWS } from '../analysis/explanation-table';
import { badInput } from '../analysis/lookup';
import { LARGEST_PAGE } from '../api/connection';
import { fragmentsOf } from './query-shape';

// A value in the response costs 1. These cost more, each time that they are asked.
const MINING = 250;
const EXACT_SEARCH = 2500;
const NETWORK_PASS = 2500;
const INTROSPECTION = 25_000;
const EXTRA: Record<string, number | undefined> = {
  upperBound: EXACT_SEARCH,
  appliedTo: MINING,
  table: MINING,
  alternatives: NETWORK_PASS,
  seeds: NETWORK_PASS,
  group: NETWORK_PASS,
  influencers: NETWORK_PASS,
  addData: NETWORK_PASS,
  removeData: NETWORK_PASS,
};

// No argument bounds the steps of a path.
const USUAL_PATH = 5;

/** The arguments, given further out, that bound the lists further in. */
interface Sizes {
  first: number;
  k: number;
  l: number;
}

function lengthOf(field: string, { first, k, l }: Sizes): number {
  const lengths: Record<string, number | undefined> = {
    nodes: first,
    edges: first,
    rows: k,
    tree: k * l,
    path: USUAL_PATH,
  };
  return lengths[field] ?? 1;
}

function argumentsOf(
  ...given: Parameters<typeof getArgumentValues>
): Partial<Sizes> & { algorithm?: string } {
  try {
    return getArgumentValues(...given);
  } catch (error) {
    // A variable that is null where its argument may not be.
    throw badInput((error as Error).message);
  }
}

/**
 * An estimate of the work that an operation asks for, with every page full. It stops counting at `limit`.
 * The libraries for this price a field by its own arguments, but `rows` is bounded by its parent's `k`.
 */
export function queryCost(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode,
  inputs: Record<string, unknown>,
  limit: number,
): number {
  const { coerced: variables } = getVariableValues(schema, operation.variableDefinitions ?? [], inputs, {
    maxErrors: 1,
  });
  const fragments = fragmentsOf(document);
  let cost = 0;

  const addSelections = (
    type: GraphQLNamedType | null | undefined,
    set: SelectionSetNode,
    times: number,
    sizes: Sizes,
  ) => {
    for (const node of set.selections) {
      if (cost > limit) return;
      cost += node.kind === Kind.FIELD ? times : 1;
      if (node.kind === Kind.FIELD) {
        addField(type, node, times, sizes);
        continue;
      }
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : fragments.get(node.name.value);
      const condition = fragment?.typeCondition?.name.value;
      if (fragment)
        addSelections(condition ? schema.getType(condition) : type, fragment.selectionSet, times, sizes);
    }
  };

  const addField = (
    parent: GraphQLNamedType | null | undefined,
    node: FieldNode,
    times: number,
    sizes: Sizes,
  ) => {
    const name = node.name.value;
    const field = isObjectType(parent) || isInterfaceType(parent) ? parent.getFields()[name] : undefined;
    if (name === '__schema') cost += times * INTROSPECTION;
    if (!field) return;
    const args = argumentsOf(field, node, variables);
    const isExact = args.algorithm === 'EXHAUSTIVE' || args.algorithm === 'BEST';
    cost += times * (args.algorithm ? (isExact ? EXACT_SEARCH : MINING) : (EXTRA[name] ?? 0));
    if (!node.selectionSet) return;
    // A size that is out of range gets its own error, which says more than a cost would.
    const size = (key: keyof Sizes, most: number) => {
      const given = args[key] ?? sizes[key];
      return given >= 1 && given <= most ? given : 1;
    };
    const inner = {
      first: size('first', LARGEST_PAGE),
      k: size('k', MOST_ROWS),
      l: size('l', MOST_FEATURES),
    };
    addSelections(getNamedType(field.type), node.selectionSet, times * lengthOf(name, sizes), inner);
  };

  // With bad variables, nothing will run.
  if (variables)
    addSelections(schema.getRootType(operation.operation), operation.selectionSet, 1, {
      first: 1,
      k: 1,
      l: 1,
    });
  return cost;
}
