export interface Named {
  id: string;
  name: string | null;
}

export const userName = ({ id, name }: Named): string => name ?? `User ${id}`;

export const actionName = ({ id, name }: Named): string => name ?? `Action ${id}`;

export interface FeatureName {
  side: 'user' | 'action';
  attribute: string;
  value: string;
}

/**
 * Splits a feature's id into side, attribute and value. No request is needed, so
 * features from a URL can be shown at once.
 */
export function featureName(id: string): FeatureName {
  const [, side = '', attribute = '', value = id] = /^(user|action)\.(.+?)=(.*)$/is.exec(id) ?? [];
  return { side: side.toLowerCase() === 'user' ? 'user' : 'action', attribute, value };
}

export const featuresTitle = (ids: string[]): string =>
  ids.map((id) => featureName(id).value).join('\u00a0· ');

export const idsOf = (items: { id: string }[]): string[] => items.map(({ id }) => id);

/** The page shows a user without a name as "User 575", so a search for that text must look for the id alone. */
export const userSearchOf = (typed: string): string | undefined =>
  typed.trim().replace(/^user(\s+|$)/i, '') || undefined;
