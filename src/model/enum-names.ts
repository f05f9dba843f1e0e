/** Finds the enum value that someone typed, in any case and with hyphens or underscores. */
export const nameAmong =
  <Name extends string>(names: readonly Name[]) =>
  (text: string): Name | undefined =>
    names.find((name) => name === text.toUpperCase().replaceAll('-', '_'));

/** Lists enum values the way a command's help shows them, such as "greedy, most-popular". */
export const typedNames = (names: readonly string[]): string =>
  names.map((name) => name.toLowerCase().replaceAll('_', '-')).join(', ');
