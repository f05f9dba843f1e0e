// Ids are separated by commas. As in the feeds, a backslash escapes a comma or a backslash inside an id.

export const joinIds = (ids: string[]): string => ids.map((id) => id.replace(/[,\\]/g, '\\$&')).join();

export const splitIds = (text: string): string[] =>
  (text.match(/(?:\\[,\\]|[^,])+/g) ?? []).map((id) => id.replace(/\\([,\\])/g, '$1'));
