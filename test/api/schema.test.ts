import { readFileSync } from 'node:fs';
import { buildSchema, findBreakingChanges, isEnumType, isSpecifiedScalarType } from 'graphql';
import { SCHEMA_FILE, schemaText } from '../../src/api/emit-schema';
import { schema } from '../../src/api/schema';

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

test('nothing that the first release offered is gone or changed', () => {
  const released = buildSchema(readFileSync(`${__dirname}/../fixtures/schema-0.1.graphql`, 'utf8'));
  expect(findBreakingChanges(released, schema)).toEqual([]);
});
