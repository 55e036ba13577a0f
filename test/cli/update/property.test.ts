import fc from "fast-check";
import { expect, test } from "vitest";
import { cellText } from "../../../src/table/cell.js";
import { headingText } from "../../../src/table/heading.js";
import { UTC } from "../../../src/types/zone.js";
import { dataTypes, pipeText, scalarTypes, seeded, tables, valuesOf } from "../../support/arbitraries.js";
import { project } from "../../support/project.js";

/** A table, and a feature that expects some of its rows, some that it lacks, and some with a wrong cell. */
const features = tables(dataTypes(scalarTypes, 1)).chain((table) => {
  const { columns } = table;
  const rows = table.rows.map((row, index) => [index, ...row]);
  const wrong = fc.tuple(fc.nat(9), ...columns.map(({ type }) => valuesOf(type)));
  const spoil = (row: unknown[]) =>
    fc
      .tuple(wrong, fc.nat(columns.length * 2))
      .map(([other, at]) => row.map((value, i) => (i === at ? other[i] : value)));
  const given = { columns: [{ name: "id", type: { kind: "int" } }, ...columns], rows };
  return fc
    .record({
      expected: fc.tuple(wrong, wrong, ...rows.map(spoil)).chain((all) => fc.shuffledSubarray(all)),
      listed: fc.shuffledSubarray([...given.columns.keys()]),
      verb: fc.constantFrom("is", "is, in order", "is, within 0.5"),
      gap: fc.constantFrom("", " ", "  "),
      indent: fc.constantFrom("", "    ", "\t"),
      end: fc.constantFrom("\n", "\r\n"),
      start: fc.constantFrom("", "\ufeff"),
      last: fc.constantFrom("", "\n", "\n# the end\n"),
    })
    .map(({ expected, listed, verb, gap, indent, end, start, last }) => {
      const line = (cell: (at: number) => string) =>
        `\n${indent}|${listed.map((at) => `${gap}${cell(at)}${gap}|`).join("")}`;
      const body = expected.map(
        (row, index) => `\n# ${index}${line((at) => cellText(row[at], given.columns[at].type, UTC))}`,
      );
      // With no column listed, the table is left out.
      const written = listed.length === 0 ? "" : line((at) => headingText(given.columns[at].name)) + body.join("");
      const head = `${start}Feature: F\nScenario: S\nGiven a table "t":\n${pipeText(given, UTC)}
When I execute SQL "select * from t order by id"\n${indent}Then the result ${verb}:`;
      return { head: head.replaceAll("\n", end), text: (head + written + last).replaceAll("\n", end), end };
    });
});

const comments = (text: string) => (text.match(/(?<=\n)#[ \w]*/g) ?? []).sort();

test("after an update, a plain run is green and only tables have changed", async () => {
  const samples = fc.sample(features, seeded(80));
  const scratch = project(Object.fromEntries(samples.map(({ text }, at) => [`features/${at}.feature`, text])));
  const update = await scratch.sparkin("--update");
  expect(update.stdout.match(/^Not updated.*/gm)).toBeNull();
  expect(update.stdout.match(/^Updated/gm)?.length).toBeGreaterThan(samples.length * 0.75);
  expect(update.code).toBe(0);

  for (const [at, { head, text, end }] of samples.entries()) {
    const updated = scratch.read(`features/${at}.feature`);
    expect(updated.slice(0, head.length)).toBe(head);
    expect(comments(updated)).toEqual(comments(text));
    expect(new Set(updated.match(/\r?\n/g))).toEqual(new Set([end]));
    expect(updated.endsWith("\n")).toBe(text.endsWith("\n"));
  }
  const plain = await scratch.sparkin();
  expect(plain).toMatchObject({ code: 0, stdout: expect.stringContaining(`${samples.length} passed`) });
});
