import { readRow } from "../update/table-layout.js";
import type { IsStep } from "./defined-steps.js";
import { backgroundOf, type Fault, groupsOf, type ParsedFeature, rowsOf, scenariosOf } from "./feature.js";
import { Keywords, STEP_KINDS, trimmed } from "./keywords.js";

/** Such as `sql` or `text/csv; charset=utf-8`. */
const MEDIA_TYPE = /^[\w.+#/<>-]*(?:\s*;\s*[\w-]+=\S+)*(?:(?:^|\s+)#.*)?$/;

const isDropped = (tail: string): boolean => !/^(?:#|$)/.test(trimmed(tail));

/** Why a table's row loses text, if it does. */
export function openRow(line: string): string | undefined {
  if (/[^\\]\|\s*$/.test(line.slice(-8))) return undefined;
  const { tail } = readRow(line);
  if (!isDropped(tail)) return undefined;
  return `Gherkin drops "${trimmed(tail)}", which follows the row's last pipe. End the row with |, or start a comment with #`;
}

/** Text on a line that Gherkin recognises, which it leaves out of what is run. */
export function droppedText({ feature, lines, dialect }: ParsedFeature, isStep: IsStep): Fault[] {
  const scenarios = scenariosOf(feature);
  const backgrounds = groupsOf(feature).flatMap((group) => backgroundOf(group) ?? []);
  const steps = [...backgrounds, ...scenarios].flatMap((section) => section.steps);
  const examples = scenarios.flatMap((scenario) => scenario.examples);
  const faults: Fault[] = [];

  for (const { location } of [...steps.flatMap((step) => step.dataTable?.rows ?? []), ...examples.flatMap(rowsOf)]) {
    const cause = openRow(lines[location.line - 1] ?? "");
    if (cause !== undefined) faults.push({ line: location.line, cause });
  }
  for (const { location, delimiter, mediaType = "" } of steps.flatMap((step) => step.docString ?? [])) {
    let last = location.line;
    while (lines[last]?.trimStart().startsWith(delimiter) === false) last++;
    const cause = `Gherkin drops the text after ${delimiter}. Give it a line of its own`;
    if (!MEDIA_TYPE.test(mediaType)) faults.push({ line: location.line, cause });
    if (isDropped(lines[last]?.trim().replace(/^(["`])\1+/, "") ?? "")) faults.push({ line: last + 1, cause });
  }
  // A scenario may well be named after its step, so only these two headings are looked at.
  for (const { name, location } of [...backgrounds, ...examples].filter(({ name }) => name !== "")) {
    const isLost =
      name.startsWith("|") ||
      new Keywords(dialect, STEP_KINDS).openings(name).some(({ rest }) => rest.includes('"') && isStep(rest));
    if (isLost)
      faults.push({
        line: location.line,
        cause: "Gherkin takes what follows the colon for a name, so it would not run. Give it a line of its own",
      });
  }
  return faults;
}
