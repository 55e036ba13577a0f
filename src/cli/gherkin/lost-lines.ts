import type { Description } from "./descriptions.js";
import type { Fault } from "./feature.js";
import { argumentAt, endOfBlock, lostArgument } from "./lost-arguments.js";
import { lostHeading } from "./lost-headings.js";
import { lostStep } from "./lost-steps.js";

/** Gherkin takes any line that it does not recognise under a heading for prose. These are the lines that are not. */
export function lostLines(description: Description): Fault[] {
  const { lines } = description;
  const faults: Fault[] = [];
  let blockEnd = 0;
  for (const [at, line] of lines.entries()) {
    if (at < blockEnd) continue;
    blockEnd = endOfBlock(description, at);
    let cause: string | undefined;
    if (blockEnd > at) {
      // A lost step's table is no second mistake.
      const followsFault = at > 0 && faults.at(-1)?.line === lines[at - 1]?.line;
      cause = followsFault ? undefined : lostArgument(description, at);
    } else {
      cause = lostHeading(description, line, lines[at + 1]);
      // Nor are the steps under a lost heading.
      if (cause !== undefined) return [...faults, { line: line.line, cause }];
      cause = lostStep(description, line, argumentAt(description, at + 1) !== undefined);
    }
    if (cause !== undefined) faults.push({ line: line.line, cause });
  }
  return faults;
}
