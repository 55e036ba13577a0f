import { type Description, endsSentence, hasValue } from "./descriptions.js";

const FENCE = /^(?:"""|```|~~~)/;
const MARKDOWN_RULE = /^(?=.*-)[\s|:+-]+$/;

/** Where the table or the fenced text that starts at this line of the description ends. It is `at` if none does. */
export function endOfBlock({ lines }: Description, at: number): number {
  const text = lines[at]?.text ?? "";
  const fence = FENCE.exec(text)?.[0];
  if (fence !== undefined) {
    const closing = text.includes(fence, 3)
      ? at
      : lines.findIndex((line, index) => index > at && line.text.includes(fence));
    return Math.max(at, closing) + 1;
  }
  let end = at;
  while (lines[end]?.text.startsWith("|")) end++;
  return end;
}

/** A table or a doc string as a step would have it. Markdown's have a rule under the heading, or backticks. */
export function argumentAt({ lines }: Description, at: number): "table" | "doc string" | undefined {
  const text = lines[at]?.text ?? "";
  if (text.startsWith('"""')) return "doc string";
  return text.startsWith("|") && !MARKDOWN_RULE.test(lines[at + 1]?.text ?? "") ? "table" : undefined;
}

/** Says so if a table or a doc string starts here that has lost its step. */
export function lostArgument(description: Description, at: number): string | undefined {
  const { lines, isAmongSteps } = description;
  const argument = argumentAt(description, at);
  if (argument === undefined) return undefined;
  const lost = `this ${argument} belongs to no step, so nothing reads it. Put its step above it, or if it is prose,`;
  if (argument === "doc string") {
    // Some write a description as Python's doc strings are written.
    const content = lines.slice(at, endOfBlock(description, at)).map(({ text }) => text.replaceAll('"""', ""));
    return !isAmongSteps || endsSentence(content.join(" ").trim()) ? undefined : `${lost} fence it with \`\`\``;
  }
  const above = lines[at - 1]?.text;
  const isIntroduced =
    above !== undefined && (!isAmongSteps || endsSentence(above) || (above.endsWith(":") && !hasValue(above)));
  return isIntroduced ? undefined : `${lost} put |---| under its first row`;
}
