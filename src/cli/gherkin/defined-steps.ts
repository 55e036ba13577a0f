/** Whether a built-in step, or one of the project's, has this wording. */
export type IsStep = (text: string) => boolean;

/** Only a pattern that takes any text at all matches this. */
const NONSENSE = "qzx vjk wqp zzf";

const fills = (pattern: RegExp, text: string): boolean => text.match(pattern)?.[0] === text;

/** A pattern that matches a part of a line, or every line, says nothing of whether the line is prose. */
export function definedSteps(definitions: readonly { readonly expression: object }[]): IsStep {
  let patterns: RegExp[] | undefined;
  return (text) => {
    // Both kinds of expression have it, though their common type does not say so.
    patterns ??= definitions
      .map(({ expression }) => (expression as { regexp: RegExp }).regexp)
      .filter((pattern) => !fills(pattern, NONSENSE));
    return text !== "" && patterns.some((pattern) => fills(pattern, text));
  };
}
