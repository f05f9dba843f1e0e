import { readFileSync } from 'node:fs';
import {
  buildSchema,
  findBreakingChanges,
  findDangerousChanges,
  isEnumType,
  isInterfaceType,
  isObjectType,
  isSpecifiedScalarType,
} from 'graphql';
import { SCHEMA_FILE, schemaText } from '../../src/api/emit-schema';
import { schema } from '../../src/api/schema';
import { listedPriceOf } from '../../src/server/query-prices';

test('schema/schema.graphql is current (npm run schema)', () => {
  expect(readFileSync(SCHEMA_FILE, 'utf8')).toBe(schemaText());
});

test('every type, field, argument and enum value is described', () => {
  const types = Object.values(schema.getTypeMap()).filter(
    (type) => !type.name.startsWith('__') && !isSpecifiedScalarType(type),
  );
  const parts = types.flatMap((type) => {
    const members = isEnumType(type) ? type.getValues() : Object.values(type.getFields?.() ?? {});
    return [type, ...members, ...members.flatMap((member) => member.args ?? [])];
  });
  expect(parts.length).toBeGreaterThan(300);
  expect(parts.filter((part) => !part.description).map((part) => part.name)).toEqual([]);
});

test('every field has a price', () => {
  const fields = Object.values(schema.getTypeMap())
    .filter((type) => !type.name.startsWith('__') && (isObjectType(type) || isInterfaceType(type)))
    .flatMap((type) => Object.keys(type.getFields()).map((field) => [type, field]));
  expect(fields.length).toBeGreaterThan(200);
  const unpriced = fields.filter(([type, field]) => listedPriceOf(type, field) === undefined);
  expect(unpriced.map(([type, field]) => `${type.name}.${field}`)).toEqual([]);
  expect(listedPriceOf(schema.getType('Influencer'), 'unlisted')).toBeUndefined();
});

test.each(['schema-0.1.graphql', 'schema-with-verdicts.graphql'])(
  'nothing that %s offered is gone or changed',
  (name) => {
    const released = buildSchema(readFileSync(`${__dirname}/../fixtures/${name}`, 'utf8'));
    expect(findBreakingChanges(released, schema)).toEqual([]);
    expect(
      findDangerousChanges(released, schema).filter(({ type }) => type === 'ARG_DEFAULT_VALUE_CHANGE'),
    ).toEqual([]);
  },
);
