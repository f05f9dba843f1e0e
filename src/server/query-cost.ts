import {
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  getArgumentValues,
  getDirectiveValues,
  getNamedType,
  getVariableValues,
  type GraphQLDirective,
  GraphQLIncludeDirective,
  type GraphQLNamedType,
  type GraphQLSchema,
  GraphQLSkipDirective,
  isInterfaceType,
  isObjectType,
  Kind,
  type OperationDefinitionNode,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';
import { MOST_FEATURES, MOST_ROWS } from '../analysis/explanation-table';
import { LARGEST_PAGE } from '../api/connection';
import type { Attribute } from '../features/dictionary';
import { badInput } from '../model/errors';
import { fragmentsOf } from './query-shape';
import { attributeNamed } from '../analysis/find-by-id';
import {
  listedPriceOf,
  NETWORK_PASS,
  type PricedArguments,
  priceOfArguments,
  TESTING_EVERYONE,
  testsEveryone,
} from './query-prices';

/**
 * When a query is priced, each field passes these values down to its subfields: the greatest possible length of each
 * kind of list, and the `scope` and `windowSeconds` arguments that apply.
 */
interface Inherited extends Record<'nodes' | 'rows' | 'tree' | 'members', number> {
  scope?: string;
  window?: number;
}

type ParentType = GraphQLNamedType | null | undefined;

/**
 * Computes a GraphQL operation's cost, so that a costly one can be refused. The estimate before the run assumes that
 * every page is full. Lists with no size argument are charged during the run. Existing libraries do not fit, because
 * they price a field by its own arguments, whereas the length of `rows` is set by the parent's argument `k`.
 */
export class QueryCost {
  private estimated = 0;
  private spent = 0;
  /**
   * This counts the selections that @skip or @include leave out. They never run, but nested fragments could multiply
   * them until pricing the query itself takes too long.
   */
  private skipped = 0;
  private readonly perItem = new Map<FieldNode, number>();
  private readonly passes = new Set<string>();
  private fragments = new Map<string, FragmentDefinitionNode>();
  private variables: Record<string, unknown> = {};
  private attributes: Attribute[] = [];
  private needsAttributes = false;

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly limit: number,
  ) {}

  get isOverLimit(): boolean {
    return Math.max(this.estimated, this.spent, this.skipped) > this.limit;
  }

  /**
   * Estimates the operation's cost before it runs. `readAttributes` is called only if the query lists the features of
   * one attribute, because that list cannot be longer than the attribute has features.
   */
  async estimate(
    document: DocumentNode,
    operation: OperationDefinitionNode,
    inputs: Record<string, unknown>,
    readAttributes: () => Promise<Attribute[]>,
  ): Promise<void> {
    const { coerced } = getVariableValues(this.schema, operation.variableDefinitions ?? [], inputs, {
      maxErrors: 1,
    });
    // An operation with invalid variables never runs, so it needs no price.
    if (!coerced) return;
    [this.fragments, this.variables] = [fragmentsOf(document), coerced];
    this.addOperation(operation);
    if (!this.isOverLimit || !this.needsAttributes) return;
    this.estimated = this.skipped = 0;
    this.attributes = await readAttributes();
    this.addOperation(operation);
  }

  private addOperation({ operation, selectionSet }: OperationDefinitionNode): void {
    this.passes.clear();
    const around = { nodes: 1, rows: 1, tree: 1, members: Infinity };
    this.addSelections(this.schema.getRootType(operation), selectionSet, 1, around);
  }

  /** Charges for a list whose length has just become known, and returns whether the query is within the cost limit. */
  spend(field: readonly FieldNode[], length: number): boolean {
    for (const node of field) this.spent += length * (this.perItem.get(node) ?? 1);
    return !this.isOverLimit;
  }

  private addSelections(type: ParentType, set: SelectionSetNode, times: number, around: Inherited): void {
    for (const node of set.selections) {
      if (this.isOverLimit) return;
      if (!this.isIncluded(node)) {
        this.skipped++;
        continue;
      }
      if (node.kind === Kind.FIELD) {
        this.addField(type, node, times, around);
        continue;
      }
      this.estimated++;
      const fragment = node.kind === Kind.INLINE_FRAGMENT ? node : this.fragments.get(node.name.value);
      const condition = fragment?.typeCondition?.name.value;
      if (fragment)
        this.addSelections(
          condition ? this.schema.getType(condition) : type,
          fragment.selectionSet,
          times,
          around,
        );
    }
  }

  private isIncluded(node: SelectionNode): boolean {
    const condition = (directive: GraphQLDirective) =>
      asInputError(() => getDirectiveValues(directive, node, this.variables))?.if;
    return condition(GraphQLSkipDirective) !== true && condition(GraphQLIncludeDirective) !== false;
  }

  private addField(parent: ParentType, node: FieldNode, times: number, around: Inherited): void {
    const name = node.name.value;
    const type = isObjectType(parent) || isInterfaceType(parent) ? parent : undefined;
    const field = type?.getFields()[name];
    const args: PricedArguments = field
      ? asInputError(() => getArgumentValues(field, node, this.variables))
      : {};
    const inner = this.inheritedUnder(name, args, around);
    this.estimated += times * (1 + ((type && listedPriceOf(type, name)) ?? 0) + priceOfArguments(args));
    // Some arguments force a scan of the whole dataset. Fields with the same arguments share one scan, so each distinct
    // scan is charged only once.
    if (args.scope) this.chargeOnce(`${inner.scope}`, NETWORK_PASS);
    if (typeof args.where?.activeBefore === 'number')
      this.chargeOnce(`before ${args.where.activeBefore}`, NETWORK_PASS);
    if (testsEveryone(name, args)) this.chargeOnce(`${inner.scope}/${inner.window}`, TESTING_EVERYONE);
    if (!field || !node.selectionSet) return;

    const list = name === 'edges' ? 'nodes' : name;
    const items = times * (list === 'nodes' || list === 'rows' || list === 'tree' ? around[list] : 1);
    const before = this.estimated;
    this.addSelections(getNamedType(field.type), node.selectionSet, items, inner);
    this.perItem.set(node, (this.estimated - before) / items);
  }

  private chargeOnce(pass: string, price: number): void {
    if (!this.passes.has(pass)) this.estimated += price;
    this.passes.add(pass);
  }

  private inheritedUnder(name: string, args: PricedArguments, outer: Inherited): Inherited {
    // A page size that is out of range is priced as 1, so that the client is told about the range and not about the
    // cost.
    const size = (given: number, most: number) => (given >= 1 && given <= most ? given : 1);
    const around = {
      ...outer,
      members: args.count ?? args.ids?.length ?? outer.members,
      scope: args.scope ? JSON.stringify(args.scope) : outer.scope,
      window: args.windowSeconds ?? outer.window,
    };
    if (args.first !== undefined) {
      this.needsAttributes ||= Boolean(args.attribute);
      const features = args.attribute
        ? attributeNamed(this.attributes, args.attribute)?.featureCount
        : undefined;
      around.nodes = size(
        Math.min(args.first, name === 'members' ? outer.members : (features ?? Infinity)),
        LARGEST_PAGE,
      );
    }
    if (args.k !== undefined && args.l !== undefined) {
      around.rows = size(args.k, MOST_ROWS);
      around.tree = around.rows * size(args.l, MOST_FEATURES);
    }
    return around;
  }
}

function asInputError<Values>(read: () => Values): Values {
  try {
    return read();
  } catch (error) {
    // graphql-js throws if a null variable is given for a non-null argument, which is the client's mistake.
    throw badInput((error as Error).message);
  }
}
