import { nearest } from "../../nearest.js";
import type { WrittenStep } from "../../steps/scenario-text.js";
import {
  backgroundOf,
  type Examples,
  type Fault,
  type Feature,
  groupsOf,
  type Scenario,
  scenariosOf,
} from "./feature.js";

interface Placeholder {
  readonly name: string;
  readonly line: number;
  /** Whether it is a whole cell, a whole quoted text or a word of its own, as markup and SQL's types are not. */
  readonly standsAlone: boolean;
}

const BRACKETED = /(?<!\b(?:array|map|struct)\s*)<([^<>\n=/]+)>/gi;

function placeholdersOf({ text, location, dataTable, docString }: WrittenStep): Placeholder[] {
  const texts = [
    { text, line: location.line },
    ...(dataTable?.rows.flatMap(({ cells }) => cells.map(({ value, location }) => ({ text: value, ...location }))) ??
      []),
    ...(docString?.content.split("\n").map((text, at) => ({ text, line: docString.location.line + 1 + at })) ?? []),
  ];
  const isTag = (name: string) => texts.some(({ text }) => text.includes(`</${name.split(" ")[0]}>`));
  return texts.flatMap(({ text, line }) =>
    [...text.matchAll(BRACKETED)].flatMap(({ 0: whole, 1: name = "", index }) => {
      const around = (text[index - 1] ?? " ") + (text[index + whole.length] ?? " ");
      const standsAlone =
        /^[\s"'(=,][\s"'),;]$/.test(around) && /^\p{L}[\p{L}\p{N}_-]*(?: [\p{L}\p{N}]+)?$/u.test(name);
      return isTag(name) ? [] : { name, line, standsAlone };
    }),
  );
}

const columnsOf = ({ tableHeader }: Examples): string[] => tableHeader?.cells.map(({ value }) => value) ?? [];

/** Text in angle brackets may be data, so it is a mistake only where a column shows what was meant. */
function unfilled(scenario: Scenario): Fault[] {
  const placeholders = scenario.steps.flatMap(placeholdersOf);
  const written = JSON.stringify([scenario.name, scenario.steps]);
  const everyColumn = scenario.examples.flatMap(columnsOf);
  return scenario.examples.flatMap((examples) => {
    const columns = columnsOf(examples);
    const unused = columns.filter((column) => !written.includes(JSON.stringify(`<${column}>`).slice(1, -1)));
    return placeholders.flatMap(({ name, line, standsAlone }) => {
      if (columns.length === 0 || columns.includes(name)) return [];
      const isLike = (column: string) => column.toLowerCase() === name.trim().toLowerCase() || column.length > 3;
      const meant =
        nearest(name.trim(), [...unused, ...columns.filter(isLike)]) ?? (standsAlone ? unused[0] : undefined);
      if (meant === undefined && !everyColumn.includes(name)) return [];
      const mend = meant === undefined ? "Add that column" : `Did you mean <${meant}>?`;
      return { line, cause: `no column of the examples at line ${examples.location.line} fills <${name}>. ${mend}` };
    });
  });
}

function repeatedColumns(examples: Examples): Fault[] {
  const repeated = columnsOf(examples).find((column, at, all) => column !== "" && all.indexOf(column) < at);
  const line = examples.tableHeader?.location.line ?? 0;
  return repeated === undefined
    ? []
    : [{ line, cause: `only the first column "${repeated}" is read. Rename the other` }];
}

/** The `<placeholders>` that stay as they are typed, and the columns of examples that can fill none. */
export function placeholderFaults(feature: Feature): Fault[] {
  const outlines = scenariosOf(feature).filter(({ examples }) => examples.length > 0);
  if (outlines.length === 0) return [];
  const inBackgrounds = groupsOf(feature).flatMap((group) => {
    const columns = scenariosOf(group).flatMap(({ examples }) => examples.flatMap(columnsOf));
    return (backgroundOf(group)?.steps ?? [])
      .flatMap(placeholdersOf)
      .filter(({ name }) => columns.includes(name))
      .map(({ name, line }) => ({
        line,
        cause: `examples do not fill <${name}> in a background. Move the step into the outline`,
      }));
  });
  return [
    ...inBackgrounds,
    ...outlines.flatMap((outline) => [...unfilled(outline), ...outline.examples.flatMap(repeatedColumns)]),
  ];
}
