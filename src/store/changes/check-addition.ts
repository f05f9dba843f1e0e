import { fitsKind } from '../../features/kinds';
import { CELL_LIMIT, LONG_CELL } from '../../input/limits';
import type { AttributeSetting } from '../../model/attribute-setting';
import type { Micros, Side } from '../../model/tables';
import { LARGEST_VALUE, TOO_LARGE } from '../../model/value-sums';
import { attributeName, cleanValue } from '../../model/values';
import { eachInTurns } from '../../runtime/turns';
import { type Addition, type EntityRow, RefusedChange, type UserError } from './change';

type Path = (string | number)[];

/** Throws a RefusedChange that lists every fault in the rows, if they have any. */
export async function checkAddition(
  { events, follows, users, actions }: Addition,
  kinds: Record<string, AttributeSetting>,
): Promise<void> {
  const errors: UserError[] = [];
  const refuse = (path: Path, message: string) =>
    errors.push({ path: ['input', ...path.map(String)], message });
  const checkText = (text: string | null | undefined, ...path: Path) => {
    if (text && text.length > CELL_LIMIT) refuse(path, LONG_CELL);
    if (text && !text.isWellFormed())
      refuse(path, 'The text is not valid Unicode: it has half of a surrogate pair.');
  };
  const checkTime = (time: Micros | null | undefined, ...path: Path) => {
    if (!Number.isSafeInteger(time ?? 0)) refuse(path, 'A time must lie in the years 1685 to 2254.');
  };
  const checkId = (id: string, ...path: Path) => {
    if (id.trim() === '') refuse(path, 'An id cannot be empty.');
    checkText(id, ...path);
  };
  const checkEntity = (side: Side, row: EntityRow, ...path: Path) => {
    checkId(row.id, ...path, 'id');
    checkText(row.name, ...path, 'name');
    row.attributes?.forEach((attribute, at) => {
      const name = attributeName(attribute.name);
      const namePath = [...path, 'attributes', at, 'name'];
      checkText(name, ...namePath);
      if (name === '') refuse(namePath, 'An attribute needs a name.');
      if (name === 'id' || name === 'name')
        refuse(namePath, `"${name}" is not an attribute; it has its own field.`);
      const kind = kinds[`${side}.${name}`] ?? { kind: 'category' };
      attribute.values.forEach((text, place) => {
        const valuePath = [...path, 'attributes', at, 'values', place];
        const value = cleanValue(text);
        checkText(value, ...valuePath);
        if (value === null || fitsKind(kind, value)) return;
        const holds = kind.kind === 'date' ? 'ISO dates' : 'numbers';
        refuse(valuePath, `${side}.${name} holds ${holds}, and "${value}" is not one.`);
      });
    });
  };

  await eachInTurns(events ?? [], (event, at) => {
    checkId(event.user, 'events', at, 'user');
    checkId(event.action, 'events', at, 'action');
    checkTime(event.time, 'events', at, 'time');
    checkText(event.via, 'events', at, 'via');
    if (!(Math.abs(event.value ?? 0) <= LARGEST_VALUE)) refuse(['events', at, 'value'], TOO_LARGE);
  });
  await eachInTurns(follows ?? [], (follow, at) => {
    checkId(follow.follower, 'follows', at, 'follower');
    checkId(follow.followee, 'follows', at, 'followee');
    checkTime(follow.since, 'follows', at, 'since');
  });
  await eachInTurns(users ?? [], (row, at) => checkEntity('user', row, 'users', at));
  await eachInTurns(actions ?? [], (row, at) => checkEntity('action', row, 'actions', at));
  if (errors.length > 0) throw new RefusedChange(errors);
}
