import { valueText } from "../../../table/cell-text.js";
import { foldName } from "../../../table/heading.js";
import { type Field, isNumeric } from "../../../types/data-types.js";
import type { Value } from "../../../types/values.js";
import type { Zone } from "../../../types/zone.js";
import { READS_CLOCK } from "../../scenarios/certainty.js";
import { type Constant, constantsBeside, constantsIn, mentionsOf } from "../../scenarios/constants.js";
import { asType, isTime } from "../../scenarios/values.js";
import { type Input, keyOf } from "./draft.js";
import { CLOCK } from "./inputs.js";
import type { Seed } from "./seeds.js";

/** A column of an input, and what the job's text tells of it. */
export interface Column extends Field {
  readonly input: Input;
  readonly at: number;
  readonly mentions: readonly number[];
  readonly constants: readonly Constant[];
  /** The constants on the lines that name it. */
  readonly onLines: readonly Constant[];
  /** Its distinct values in the scenario, but for null. */
  readonly seen: readonly Value[];
  /** It is a parameter that the search must not change. */
  readonly isFixed: boolean;
  /** The columns that the job seems to join it with, itself among them. */
  linked: Column[];
}

const KEY_NAME = /(?:^|_)(?:id|key|no|number|code|sku)$|[a-z]I[dD]$/i;

export const isKey = (column: Column): boolean => column.linked.length > 1 || KEY_NAME.test(column.name);

/** Whether a value of one can be put in the other. */
export const areAlike = ({ type: a }: Field, { type: b }: Field): boolean =>
  a.kind === b.kind || (isNumeric(a) && isNumeric(b)) || (isTime(a) && isTime(b));

/** A value of one as the other's type. Undefined for null, and for one that does not fit. */
export const converted = (value: Value | undefined, from: Field, to: Field, zone: Zone): Value | undefined =>
  value === null || value === undefined ? undefined : asType(valueText(value, from.type, zone), to.type, zone);

function areEquated(code: string, a: Column, b: Column): boolean {
  const between = (from: number, to: number) => (from < to && to - from < 60 ? code.slice(from, to) : "");
  const equates = (text: string) =>
    /^[^=<>!,\n]*(?:==?|<=>)[^=,\n]*$/.test(text) && !/\b(?:and|or|where)\b/i.test(text);
  return a.mentions.some((x) => b.mentions.some((y) => equates(between(x, y)) || equates(between(y, x))));
}

function link(code: string, columns: readonly Column[]): void {
  const joinable = columns.filter(({ input, mentions }) => input.kind !== "values" && mentions.length > 0);
  const equated = joinable.flatMap((a) =>
    joinable
      .filter((b) => foldName(a.name) !== foldName(b.name) && a.input !== b.input && areEquated(code, a, b))
      .map((b) => [a, b] as const),
  );
  // In `orders.customer_id = customers.id`, the id is not that of the orders.
  const isSpokenFor = (column: Column) => equated.some(([a]) => a === column);
  const namesakes = joinable.flatMap((a) =>
    joinable
      .filter((b) => foldName(a.name) === foldName(b.name) && !isSpokenFor(a) && !isSpokenFor(b))
      .map((b) => [a, b] as const),
  );
  for (const [a, b] of [...equated, ...namesakes]) {
    if (a.linked === b.linked || !areAlike(a, b)) continue;
    const linked = [...a.linked, ...b.linked];
    for (const column of linked) column.linked = linked;
  }
}

/** With another value, a job might write over a folder or a file. So text changes only where the job compares it. */
function mayNameAPlace(code: string, { name, type }: Field, mentions: readonly number[]): boolean {
  const around = mentions.map((at) => ({
    before: /\S*\s*\S*$/.exec(code.slice(Math.max(0, at - 60), at))?.[0] ?? "",
    after: code.slice(at + name.length, at + name.length + 60),
  }));
  const isInPath = around.some(({ before, after }) => /[/\\]\S*\{$/.test(before) || /^\}\S*[/\\]/.test(after));
  const isCompared = around.some(
    ({ before, after }) =>
      (/[:{]$/.test(before) ? /^\}?'?\s*(?:=|<>|!=|i[ns]\b)/i : /^\s*(?:[=!]=|(?:not )?in\b|is\b)/).test(after) ||
      /(?:coalesce|nvl)\(:$/i.test(before),
  );
  return isInPath || (type.kind === "string" && !isCompared);
}

/** The constants on the lines of these offsets. */
const onLinesOf = (code: string, constants: readonly Constant[], offsets: readonly number[]): Constant[] =>
  constants.filter(({ at }) =>
    offsets.some((other) => !code.slice(Math.min(at, other), Math.max(at, other)).includes("\n")),
  );

/** Texts that are listed with two or more of a column's values, as in a lookup table, are likely values of it too. */
function listedWith(code: string, constants: readonly Constant[], seen: readonly Value[]): Constant[] {
  const texts = constants.filter(({ kind }) => kind === "text");
  const known = texts.filter(({ text }) => seen.includes(text));
  const isListed = ({ at }: Constant) => onLinesOf(code, known, [at]).length > 1;
  return known.length > 1 ? texts.filter(isListed) : [];
}

export function columnsOf({ draft, code }: Seed): Column[] {
  const constants = constantsIn(code);
  const clockReads = [...code.matchAll(new RegExp(READS_CLOCK, "gi"))].map(({ index }) => index);
  const columns = [...draft].flatMap(([input, { columns, rows }]) =>
    columns.map((field, at): Column => {
      const values = new Map(rows.map((row) => [keyOf(row[at]), row[at] ?? null]));
      const seen = [...values.values()].filter((value) => value !== null);
      const mentions = input.name === CLOCK ? clockReads : mentionsOf(code, field.name);
      const listed = input.kind === "values" ? [] : listedWith(code, constants, seen);
      return {
        ...field,
        input,
        at,
        mentions,
        isFixed: input.kind === "values" && input.name !== CLOCK && mayNameAPlace(code, field, mentions),
        onLines: onLinesOf(code, constants, mentions),
        constants: [...constantsBeside(code, constants, field.name), ...listed],
        seen,
        linked: [],
      };
    }),
  );
  for (const column of columns) column.linked = [column];
  link(code, columns);
  return columns;
}
