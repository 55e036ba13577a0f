export type Options = Readonly<Record<string, string>>;

/** Spark ignores the case of an option's name. `name` is in lower case. */
export const option = (options: Options | undefined, name: string): string | undefined =>
  Object.entries(options ?? {}).find(([key]) => key.toLowerCase() === name)?.[1];

export const withoutOption = (options: Options | undefined, name: string): Record<string, string> =>
  Object.fromEntries(Object.entries(options ?? {}).filter(([key]) => key.toLowerCase() !== name));
