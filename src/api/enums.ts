import { registerEnumType } from 'type-graphql';

/** Registers a GraphQL enum whose values equal their names. `values` gives each name's description. */
export function enumOf<Name extends string>(
  name: string,
  description: string,
  values: Record<Name, string>,
): object {
  const entries = Object.entries<string>(values);
  const type = Object.fromEntries(entries.map(([value]) => [value, value]));
  const valuesConfig = Object.fromEntries(entries.map(([value, description]) => [value, { description }]));
  registerEnumType(type, { name, description, valuesConfig });
  return type;
}
