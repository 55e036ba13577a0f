// Stands in for a large polyfill of the regular expression flag `d`, which Node has.
const withIndices = new WeakMap<RegExp, RegExp>();

export default function execWithIndices(pattern: RegExp, text: string): RegExpExecArray | null {
  const indexed =
    withIndices.get(pattern) ?? new RegExp(pattern, pattern.hasIndices ? pattern.flags : `${pattern.flags}d`);
  withIndices.set(pattern, indexed);
  indexed.lastIndex = 0;
  return indexed.exec(text);
}
