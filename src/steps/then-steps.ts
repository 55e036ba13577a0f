import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { SparkinError } from "../errors.js";
import { namesIn } from "../jobs/find-file.js";
import { checkAbsent, checkNotEmpty } from "../session/checks/absent.js";
import { checkEqual } from "../session/checks/equal.js";
import { checkCount, checkEveryRow, checkNoDuplicate, checkNoNull } from "../session/checks/rules.js";
import type { Subject } from "../session/checks/subject.js";
import { checkSchema, checkTable, checkValue, type TableOptions } from "../session/checks/table.js";
import { walk } from "../table/fixture/part-files.js";
import { isLeftOver, leftOverError } from "./earlier-files.js";
import { checkFailed } from "./expected-error.js";
import { MODIFIERS, NUMBER, readModifiers } from "./modifiers.js";
import type { Scenario } from "./scenario.js";
import { FORMAT, filesSubject, SUBJECT, sidesOf, subjectOf } from "./subject.js";
import { type BuiltInStep, IT_FAILS, QUOTED, REST, wording } from "./wording.js";

const IS = "(?:is|are)";
const HAS = "(?:has|have)";

function checkExists(scenario: Scenario, name: string): void {
  const path = scenario.paths.isPrivate(name) ? scenario.paths.forReading(name) : scenario.path(name);
  if (resolve(path) === resolve(scenario.folder))
    throw new SparkinError(`"${name}" is the scenario's folder, which is always there: name a file in it`);
  if (existsSync(path)) {
    // A folder counts as written when anything in it was.
    for (const entry of walk(resolve(path))) if (!isLeftOver(scenario, entry.path)) return;
    throw leftOverError(name, path);
  }
  const beside = namesIn(dirname(path)).slice(0, 10);
  const found = beside.length === 0 ? "" : `. In its place are: ${beside.join(", ")}`;
  throw new SparkinError(`there is no file "${name}" in the scenario's folder${found}`);
}

function checkStepTable(scenario: Scenario, subject: Subject, options: TableOptions): Promise<void> {
  // Which rows `contains` lists is for its author to say, so one with none is an error even here.
  const listsNone = options.mode === "contains" && scenario.text.hasArgument && scenario.text.table().rows.length < 2;
  if (!scenario.options.update || listsNone) return checkTable(subject, scenario.text.table(), options);
  return import("./propose-table.js").then(({ checkOrPropose }) => checkOrPropose(scenario, subject, options));
}

export const THEN_STEPS: readonly BuiltInStep[] = [
  {
    keyword: "Then",
    pattern: wording(`${SUBJECT} (${IS}(?: exactly)?|contains?)(${MODIFIERS})`),
    examples: [
      "the result is:",
      'the table "totals" is exactly:',
      'the parquet files in "out" contain:',
      "the result is, in order:",
      "the result is, within 0.01:",
      'the result is, with "tags" in any order:',
      'the data in temp table "totals" is',
      'the parquet data written to "out" is',
    ],
    takesArgument: true,
    run(scenario, subject, verb, modifiers) {
      const mode = verb.endsWith("exactly") ? "exactly" : verb.startsWith("contain") ? "contains" : "is";
      return checkStepTable(scenario, subjectOf(scenario, subject), { mode, ...readModifiers(modifiers) });
    },
  },
  {
    keyword: "Then",
    pattern: wording(`the folder ${QUOTED} will have (${FORMAT}) files with exactly the following DataFrame rows`),
    examples: ['the folder "out" will have json files with exactly the following DataFrame rows:'],
    takesArgument: true,
    run: (scenario, path, format) =>
      checkStepTable(scenario, filesSubject(scenario, format, path), { mode: "allColumns" }),
  },
  {
    keyword: "Then",
    pattern: wording(`${SUBJECT} (?:does|do) not contain(${MODIFIERS})`),
    examples: ["the result does not contain:", 'the CTE "paid" does not contain:'],
    takesArgument: true,
    run: (scenario, subject, modifiers) =>
      checkAbsent(subjectOf(scenario, subject), scenario.text.table(), readModifiers(modifiers)),
  },
  {
    keyword: "Then",
    pattern: wording(`${SUBJECT} equals? ${SUBJECT}(?:,? within (${NUMBER}))?`),
    examples: ['the result equals the table "expected"', 'the result equals the table "expected", within 0.01'],
    run: async (scenario, actual, expected, within) =>
      checkEqual(...(await sidesOf(scenario, actual, expected)), within || undefined),
  },
  {
    keyword: "Then",
    pattern: wording(String.raw`${SUBJECT} ${HAS} (\d+|\d{1,3}(?:,\d{3})+) rows?`),
    examples: ["the result has 3 rows"],
    run: (scenario, subject, count) => checkCount(subjectOf(scenario, subject), Number(count.replaceAll(",", ""))),
  },
  {
    keyword: "Then",
    pattern: wording(`${SUBJECT} ${IS} empty`),
    examples: ['the table "rejects" is empty'],
    run: (scenario, subject) => checkCount(subjectOf(scenario, subject), 0),
  },
  {
    keyword: "Then",
    pattern: wording(`${SUBJECT} ${IS} not empty`),
    examples: ["the result is not empty"],
    run: (scenario, subject) => checkNotEmpty(subjectOf(scenario, subject)),
  },
  {
    keyword: "Then",
    pattern: wording(`${SUBJECT} ${HAS} the schema ${QUOTED}`),
    examples: ['the result has the schema "id int, total decimal(12,2)"'],
    run: (scenario, subject, ddl) => checkSchema(subjectOf(scenario, subject), ddl),
  },
  {
    keyword: "Then",
    pattern: wording(`${SUBJECT} ${HAS} no duplicate ${QUOTED}`),
    examples: ['the result has no duplicate "id, day"'],
    run: (scenario, subject, columns) => checkNoDuplicate(subjectOf(scenario, subject), columns),
  },
  {
    keyword: "Then",
    pattern: wording(`${SUBJECT} ${HAS} no null ${QUOTED}`),
    examples: ['the result has no null "id"'],
    run: (scenario, subject, columns) => checkNoNull(subjectOf(scenario, subject), columns),
  },
  {
    keyword: "Then",
    pattern: wording(`every row of ${SUBJECT} satisfies ${REST}`),
    examples: ['every row of the result satisfies "total >= 0"'],
    run: (scenario, subject, rule) => checkEveryRow(subjectOf(scenario, subject), scenario.text.inline(rule)),
  },
  {
    keyword: "Then",
    pattern: wording(`the query result is ${REST}`),
    examples: ['the query result is "42"'],
    run: (scenario, cell) => checkValue(subjectOf(scenario, "the result"), scenario.text.inline(cell)),
  },
  {
    keyword: "Then",
    pattern: wording(`the file ${QUOTED} exists`),
    examples: ['the file "out/_SUCCESS" exists'],
    run: checkExists,
  },
  {
    keyword: "Then",
    pattern: wording(`there will be an? ${QUOTED} file in the ${QUOTED} folder`),
    examples: ['there will be a "_SUCCESS" file in the "out" folder'],
    run: (scenario, name, folder) => checkExists(scenario, `${folder || "."}/${name}`),
  },
  {
    keyword: "Then",
    pattern: wording(`I show ${SUBJECT}`),
    examples: ["I show the result"],
    run: async (scenario, subject) => (await import("./show.js")).show(scenario, subjectOf(scenario, subject)),
  },
  {
    keyword: "Then",
    pattern: IT_FAILS,
    examples: ["it fails", 'it fails with "DIVIDE_BY_ZERO"'],
    run: checkFailed,
  },
];
