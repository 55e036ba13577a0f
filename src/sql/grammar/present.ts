type Present<Parts> = { [Key in keyof Parts as null extends Parts[Key] ? never : Key]: Parts[Key] } & {
  [Key in keyof Parts as null extends Parts[Key] ? Key : never]?: NonNullable<Parts[Key]>;
};

/** The parser gives null for an optional part that is not there, and the tree leaves such a part out. */
export function present<const Parts extends object>(parts: Parts): Present<Parts> {
  const kept: Record<string, unknown> = {};
  for (const key in parts) if (parts[key] !== null && parts[key] !== undefined) kept[key] = parts[key];
  return kept as Present<Parts>;
}
