import type { Expression } from "../../../logical/expressions.js";
import type { Operator } from "../../../logical/operators.js";
import type { Wire } from "../../../protocol/messages.js";
import { BOOLEAN, type DataType, DOUBLE, isFloating, isNumeric, VOID } from "../../../types/data-types.js";
import { type TypedValue, typedValue } from "../expressions/literals.js";
import { refuse } from "../expressions.js";
import type { Lowering, RelationTable } from "../lowering.js";
import { checkFoundByName, type InputFrame, inputFrame, type NamedColumn } from "./input-columns.js";

// The rules are those of Spark's DataFrameNaFunctions.

const familyOf = (type: DataType): string => (isNumeric(type) ? "number" : type.kind);

function scalar(literal: Wire.Expression.Literal | undefined, lowering: Lowering): TypedValue {
  const found = typedValue(literal ?? {}, lowering);
  const isPlain = /^(int|bigint|double|string|boolean|void)$/.test(found.type.kind);
  return isPlain ? found : refuse(`filling or replacing with a ${found.type.kind}`, lowering);
}

/** The frame with some columns changed. The others stay the columns that they were. */
const changed = ({ input, columns, build }: InputFrame, change: (column: NamedColumn) => Expression | undefined) =>
  build.project(
    input,
    columns.map((column) => {
      const expression = change(column);
      return expression ? build.item(expression, column.name) : build.item(column.expression);
    }),
  );

async function topColumns(frame: InputFrame, names: readonly string[], lowering: Lowering): Promise<NamedColumn[]> {
  const columns = await frame.resolveAll(names);
  if (columns.some(({ position }) => position === undefined)) refuse("replacing a field of a struct", lowering);
  return columns;
}

async function fill({ input, cols = [], values = [] }: Wire.NAFill, lowering: Lowering): Promise<Operator> {
  const frame = await inputFrame(input, lowering);
  const { build } = frame;
  const given = values.map((value) => scalar(value, lowering));
  const [only, second] = given;
  if (!only || given.some(({ value }) => value === null) || (second && given.length !== cols.length))
    return refuse("filling with these values", lowering);
  const filled = ({ expression, type }: NamedColumn, by: TypedValue): Expression => {
    const known = isFloating(type) ? build.call("nanvl", expression, build.value(VOID, null)) : expression;
    return build.call("coalesce", known, build.cast(build.value(by.type, by.value), type));
  };
  if (second) {
    const named = await topColumns(frame, cols, lowering);
    if (new Set(named).size < new Set(cols).size) refuse("filling a column under two spellings", lowering);
    return changed(frame, (column) => {
      const by = given[named.lastIndexOf(column)];
      return by && filled(column, by);
    });
  }
  const chosen = cols.length === 0 ? frame.columns : await frame.resolveAll(cols);
  return changed(frame, (column) =>
    chosen.includes(column) && familyOf(column.type) === familyOf(only.type) ? filled(column, only) : undefined,
  );
}

async function drop({ input, cols = [], minNonNulls }: Wire.NADrop, lowering: Lowering): Promise<Operator> {
  const frame = await inputFrame(input, lowering);
  const { build } = frame;
  // A classic session sends the name of each column.
  if (cols.length === 0) checkFoundByName(frame.columns, lowering);
  const tests = (cols.length === 0 ? frame.columns : await frame.resolveAll(cols)).map(({ expression, type }) => {
    const isThere = build.operation("isnotnull", expression);
    if (!isFloating(type)) return isThere;
    return build.operation("and", isThere, build.operation("not", build.call("isnan", expression)));
  });
  const least = minNonNulls ?? tests.length;
  const joined = (name: string, parts: readonly Expression[]) => parts.reduce((a, b) => build.operation(name, a, b));
  const counts = tests.map((test) => build.cases([[test, build.int(1)]], build.int(0)));
  let condition: Expression;
  if (least <= 0 || least > tests.length) condition = build.value(BOOLEAN, least <= 0);
  else if (least === tests.length || least === 1) condition = joined(least === 1 ? "or" : "and", tests);
  else condition = build.operation(">=", joined("+", counts), build.int(least));
  return { kind: "filter", origin: lowering.origin, input: frame.input, condition };
}

async function replace({ input, cols = [], replacements = [] }: Wire.NAReplace, lowering: Lowering): Promise<Operator> {
  const frame = await inputFrame(input, lowering);
  const { build } = frame;
  const chosen = cols.length === 0 ? frame.columns : await topColumns(frame, cols, lowering);
  const pairs = replacements.map(
    ({ oldValue, newValue }) => [scalar(oldValue, lowering), scalar(newValue, lowering)] as const,
  );
  if (!pairs[0]) return frame.input;
  const family = familyOf(pairs[0][0].type);
  const fits = ([old, by]: (typeof pairs)[number]): boolean =>
    old.value !== null && familyOf(old.type) === family && (by.type.kind === "void" || familyOf(by.type) === family);
  if (!pairs.every(fits) || new Set(pairs.map(([old]) => String(old.value))).size < pairs.length)
    refuse("replacements of mixed types, or of one value twice,", lowering);
  const literal = ({ type, value }: TypedValue): Expression =>
    isNumeric(type) && value !== null ? build.value(DOUBLE, Number(value)) : build.value(type, value);
  return changed(frame, (column) => {
    if (!chosen.includes(column) || familyOf(column.type) !== family) return undefined;
    const { expression, type } = column;
    return build.cases(
      pairs.map(([old, by]) => [build.operation("=", expression, literal(old)), build.cast(literal(by), type)]),
      expression,
    );
  });
}

export const NA_RELATIONS: RelationTable = { fillNa: fill, dropNa: drop, replace };
