import { dialects } from "@cucumber/gherkin";
import { expect, test } from "vitest";
import { BUILT_IN_STEPS } from "../../steps/built-in-steps.js";
import { definedSteps } from "./defined-steps.js";
import { usualKeyword } from "./keywords.js";
import { readFeature } from "./read-feature.js";

const OWN = [/^a parcel is due$/, /^(.*)$/, /depot/];
const isStep = definedSteps(
  [...BUILT_IN_STEPS.map(({ pattern }) => pattern), ...OWN].map((regexp) => ({ expression: { regexp } })),
);

function faultsOf(text: string): string[] {
  const { faults, stubs } = readFeature(text, "a.feature", isStep);
  return [...faults, ...stubs].map(({ line, cause }) => `${line}: ${cause}`);
}

const ZONE = 'the time zone is "UTC"';
const RUN = 'When I execute SQL "SELECT 1"';
const GOOD = `Scenario: good\n${RUN}`;
const OUTLINE = 'Scenario Outline: o\nWhen I execute SQL "SELECT <n>"';

/** Each kind of description, with the text on its line 5. */
const PLACES = {
  feature: (text) => `#\n#\n#\nFeature: f\n${text}\n${GOOD}`,
  rule: (text) => `Feature: f\n${GOOD}\nRule: r\n${text}\n${GOOD}`,
  background: (text) => `#\n#\nFeature: f\nBackground:\n${text}\nGiven ${ZONE}\n${GOOD}`,
  scenario: (text) => `Feature: f\n${GOOD}\nScenario: s\n${text}\n${RUN}`,
  examples: (text) => `Feature: f\n${OUTLINE}\nExamples:\n${text}\n| n |\n| 1 |`,
};

test.for([
  [`given ${ZONE}`, '"Given" and one plain space'],
  [`GIVEN ${ZONE}`, '"Given"'],
  [`Gvien ${ZONE}`, '"Given"'],
  [`Givn ${ZONE}`, '"Given"'],
  [`Givenn ${ZONE}`, '"Given"'],
  [`Given: ${ZONE}`, '"Given"'],
  [`Given, ${ZONE}`, '"Given"'],
  [`Given${ZONE}`, '"Given"'],
  [`Given\t${ZONE}`, "U+0009"],
  [`Given\u00a0${ZONE}`, "U+00A0"],
  [`Given\u3000${ZONE}`, "U+3000"],
  [`Gi\u200bven ${ZONE}`, "U+200B"],
  [`\u200bGiven ${ZONE}`, "To run it"],
  [`Giv\u0435n ${ZONE}`, '"Given"'],
  [`*${ZONE}`, '"*"'],
  [`- Given ${ZONE}`, '"Given"'],
  [`1. given ${ZONE}`, '"Given"'],
  [`Angenommen ${ZONE}`, "a keyword of English"],
  [ZONE, "a keyword of English"],
  ["given the time zone is “UTC”", '"Given"'],
  ["Wehn a parcel is due", '"When"'],
  ["and a parcel is due", '"And"'],
  ["then it fails", '"Then"'],
  ["then the result has <n> rows", '"Then"'],
  ['when nobody has written this step:\n"""\nx\n"""', '"When"'],
])("%j is a lost step in every description", ([text, mend]) => {
  for (const place of Object.values(PLACES))
    expect(faultsOf(place(text))).toEqual([expect.stringMatching(/^5: this looks like a step/)]);
  expect(faultsOf(PLACES.scenario(text))[0]).toContain(mend);
});

test.for([
  'given the timezone is "UTC"',
  'Givn the timezone is "UTC"',
  `Assuming ${ZONE}`,
  "Assuming a parcel is due",
  "then the reslt has 99 rows",
  "Given\ta step that nobody has written",
  "Given: a step that nobody has written",
  "GIVEN a step that nobody has written",
  "Gvien a step that nobody has written",
  "given a step that nobody has written",
  "given a customer\nand an order",
  "given these parcels:\n| id |\n| 1 |",
  'given a table "t":\n| id |\n|---|\n| 1 |',
  "| id |\n| 1 |",
  '"""\nSELECT 1\n"""',
  "scenario: t",
  "Scenario t",
  "Background:",
])("%j is lost at the start of a scenario", (text) => {
  expect(faultsOf(PLACES.scenario(text))).toEqual([expect.stringMatching(/^5: this /)]);
});

test.for([
  ["scenario: s", "Scenario:"],
  ["Scenario s", "Scenario:"],
  ["Scenario : s", "Scenario:"],
  ["Scenario\uff1as", "Scenario:"],
  ["Senario: s", "Scenario:"],
  ["Scénario: s", "Scenario:"],
  ["SCENARIO: s", "Scenario:"],
  ["Scenario outline: s", "Scenario Outline:"],
  ["ScenarioOutline: s", "Scenario Outline:"],
  ["Scenario  Outline: s", "Scenario Outline:"],
  ["background:", "Background:"],
  ["Background", "Background:"],
  ["Backgroud:", "Background:"],
])("%j is a lost heading, whether or not its steps are defined", ([heading, mend]) => {
  for (const place of [PLACES.feature, PLACES.rule])
    for (const step of [RUN, "Given a step that nobody has written"])
      expect(faultsOf(place(`${heading}\n${step}`))).toEqual([expect.stringMatching(`^5: .*heading.*"${mend}"`)]);
});

test.for([
  "when a parcel is late, the depot pays\nand nobody likes that\ngiven time, it improves",
  "when the parcel is late the depot pays",
  'Whenever it is late we pay.\nThe result has 1 row\nThey say "late"\nButter is dear',
  'Says: it fails\nSays: the query result is "1"\nNote: the time zone is "UTC"',
  "The job reads a bad row,\nand it fails",
  'The depot pays\nwhen the status is "late" and\nnot otherwise.',
  "Sometimes it fails",
  "given the size of the feed\nwe take a sample",
  "given a late parcel\nand a depot that is shut we pay.",
  "CASE\nWHEN days > 1 THEN 'late'\nEND",
  'Given-When-Then is the "style" here',
  "If the file is missing\nit fails",
  `given ${ZONE}.`,
  "- it fails\n- the result is empty\n1. then we pay",
  "Rates:\n  Role: analyst",
  "  Scenarios below cover late parcels\n  example: a parcel due on Monday",
  "  Background: the depot pays for late parcels.",
  "  Background reading is in the wiki",
  "  Scenario taken from the ticket",
  "  Rule of thumb: pay once",
  "  Rules:\n  - pay once",
  `Write it so:\n\`\`\`\ngiven ${ZONE}\n\`\`\``,
  '"""\nThe depot pays.\n"""',
])("%j is prose in every description", (text) => {
  for (const place of Object.values(PLACES)) expect(faultsOf(place(text))).toEqual([]);
});

test.for([
  "When a parcel is late, the depot pays.\nAnd nobody likes that.",
  "Given a parcel\nWhen it is late\nThen the depot pays",
  "* it fails\n* Late parcels are paid for",
  "Given these rates:\n\n| days | fee |\n|---|--:|\n| 1 | 5 |",
  "The rates\n| days | fee |\n| 1 | 5 |",
  "Examples:\n- a late parcel",
  "Background\nWhen a parcel is late, the depot pays.",
  "Example of use\nGiven a parcel\nThen the depot pays",
])("%j is prose under a feature or a rule", (text) => {
  for (const place of [PLACES.feature, PLACES.rule]) expect(faultsOf(place(text))).toEqual([]);
});

test.for([
  ["ja", "もし遅れたら倉庫が払う"],
  ["es", "E-mail al cliente\ny nada más"],
  ["fr", "Contexte : le dépôt paie.\nLorsqu'il est en retard le dépôt paie"],
  ["ru", "когда посылка опаздывает, платит склад"],
])("prose in %s needs no full stop", ([code, prose]) => {
  const [feature, scenario, when, examples] = (["feature", "scenario", "when", "examples"] as const).map((kind) =>
    usualKeyword(dialects[code], kind),
  );
  const text = `# language: ${code}\n${feature}: f\n${prose}\n${scenario}: s\n${when}it fails\n${examples}:\n${prose}\n| n |\n| 1 |`;
  expect(faultsOf(text)).toEqual([]);
});

test("every dialect tells its steps from its prose", () => {
  for (const [code, dialect] of Object.entries(dialects)) {
    const [scenario, when] = [usualKeyword(dialect, "scenario"), usualKeyword(dialect, "when")];
    const feature = (above: string, inside: string) =>
      `# language: ${code}\n${dialect.feature[0]}: f\n${above}\n${scenario}: s\n${inside}\n${when}it fails`;
    for (const keyword of [dialect.given, dialect.when, dialect.then].map((keywords) => keywords.at(-1))) {
      expect(faultsOf(feature(`${keyword}lorem ipsum, dolor.`, "Lorem ipsum")), code).toEqual([]);
      expect(faultsOf(feature(`${keyword}${ZONE}`, "")), code + keyword).toEqual([expect.stringMatching(/^3: /)]);
      for (const typed of [keyword.toLowerCase(), keyword.toUpperCase(), `${keyword.trim()}\u00a0`]) {
        const { envelopes, faults } = readFeature(feature("", typed + ZONE), "a.feature", isStep);
        const steps = envelopes.find(({ pickle }) => pickle)?.pickle.steps.length;
        expect(steps + faults.length, code + typed).toBe(2);
      }
    }
    expect(faultsOf(feature(`${scenario} s\n${when}${ZONE}`, "")), code).toEqual([expect.stringMatching(/^[34]: /)]);
  }
});

test.for([
  [`${RUN}\n${GOOD}`, /^2: .*put it under "Scenario:"/],
  [`${OUTLINE}\nExamples:\nThen it fails\n| n |\n| 1 |`, /^5: .*move it above "Examples:"/],
  [`rule: r\n${GOOD}`, /^2: .*"Rule:"/],
  [`  Rule late parcels\n    ${GOOD}`, /^2: .*"Rule:"/],
  [`scenario: s\nA note\nGiven no such step\n${GOOD}`, /^2: .*"Scenario:"/],
  [`scenario: to do\n${GOOD}`, /^2: .*"Scenario:"/],
  [`Feature: g\n${GOOD}`, /^2: .*a file of its own/],
  [`${GOOD}\nScenario: to do\nA note.`, /^4: this scenario has no steps/],
  [`Example: a late parcel.\n${GOOD}`, /^2: .*If it is prose, leave out the colon/],
  [`${GOOD}\nRule: r\nBackground:\nGiven ${ZONE}`, /^5: no scenario found under this background/],
  [`Background: Given ${ZONE}\n${GOOD}`, /^2: .*for a name/],
  ["Scenario: s\nwhen nobody has written this\nThen it fails", /^3: .*start it with "When"/],
  [`Background:\ngiven a customer\n${GOOD}`, /^3: .*start it with "Given"/],
  [OUTLINE, /^2: this outline has no examples/],
  [`${OUTLINE}\nExamples:`, /^4: these examples have no table/],
  [`${OUTLINE}\nExamples:\n| n |\n| 1 |\nExamples:\n| n |`, /^7: these examples have a heading but no rows/],
  [`${OUTLINE}\nExamples:\n| N |\n| 1 |`, /^3: .*Did you mean <N>/],
  [`${OUTLINE}\nExamples:\n| amount |\n| 1 |`, /^3: .*Did you mean <amount>/],
  [`${OUTLINE}\nExamples:\n| n | n |\n| 1 | 2 |`, /^5: only the first column/],
  [`${OUTLINE} <m>\nExamples:\n| n | m |\n| 1 | 2 |\nExamples:\n| n |\n| 1 |`, /^3: .*line 7 fills <m>/],
  [`${OUTLINE}\n| <depot> |\n| <depto> |\nExamples:\n| n | depot |\n| 1 | a |`, /^5: .*Did you mean <depot>/],
  [`Background:\nGiven a table "<n>"\n${OUTLINE}\nExamples:\n| n |\n| 1 |`, /^3: .*in a background/],
  [`${OUTLINE}\nExamples:\n| n |\n| 1 | 2`, /^6: Gherkin drops "2"/],
  [`${GOOD}\n| a |\n| 1 | 2 \\|`, /^5: Gherkin drops "2 \\\|"/],
  [`${GOOD}\n| a | b |\n| 1 | 2`, /^5: Gherkin drops "2"/],
  [`${GOOD}\n"""SELECT 1\n"""`, /^4: Gherkin drops the text after """/],
  [`${GOOD}\n"""\nx\n""" Then it fails`, /^6: Gherkin drops the text after """/],
  [`${GOOD}\nthen it fails`, /^4: .*start it with "Then"/],
  [`${GOOD}\nexamples`, /^4: .*start it with "Examples:"/],
  [`${GOOD}\nsome note`, /^4: .*start it with #/],
] as const)("%j is a fault", ([body, fault]) => {
  expect(faultsOf(`Feature: f\n${body}`)).toEqual([expect.stringMatching(fault)]);
});

test.for([
  [`feature: f\n${GOOD}`, /^1: .*"Feature:"/],
  [GOOD, /^1: .*Put "Feature:" above it/],
  ["Funktionalität: f\nSzenario: s", /^1: .*"# language: de"/],
  ["# language: german\nFunktionalität: f", /^1: .*Did you mean "de"/],
  [`# language: de\nFunktionalität: f\nSzenario: s\nThen it fails\nWenn it fails`, /^4: .*a keyword of German/],
] as const)("the file %j is a fault", ([text, fault]) => {
  expect(faultsOf(text)).toEqual([expect.stringMatching(fault)]);
});

test("a file with no scenario yet loses no line", () => {
  expect(["", "Feature: later"].flatMap(faultsOf)).toEqual([]);
});

test.for([
  `${GOOD}\n| a | # names\n| 1 |# one\n| \\\\|  `,
  `${GOOD}\n"""text/csv; charset=utf-8\n\\"\\"\\"\n""" # done\n${RUN}\n\`\`\`sql\n"""x\n\`\`\``,
  `Background:\n${GOOD}\nRule: not yet settled`,
  `Scenario: Then it fails\n${RUN}\n| <a> |`,
  `${OUTLINE}\n| a: array<int> | <b>x</b> | 1<m AND m>0 |\nExamples:\n| n | in |\n| 1 | a label |`,
  `${OUTLINE}\n| <unknown> |\nExamples:\n| n |\n| 1 |`,
])("%j has no fault", (body) => {
  expect(faultsOf(`Feature: f\n${body}`)).toEqual([]);
});
