import { arrayOf, type Field, INT, structOf, typeText, VOID } from "../../../../types/data-types.js";
import { constantValue } from "../../expressions/evaluate.js";
import type { Expr } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { eager, strict, valuesAre } from "../../expressions/operations.js";
import { checkArity } from "../arguments.js";
import { type List, mismatch } from "../collections/operands.js";
import type { Call, GeneratorFunction } from "../definition.js";

const MAX_STACKED_ROWS = 100_000;

function onlyArgument(call: Call): Expr<List> {
  const [collection] = call.args;
  if (collection) checkArity(call, 1);
  return valuesAre(collection ?? raise("REQUIRED_PARAMETER_NOT_FOUND", `${call.name} needs a collection.`));
}

function explode(call: Call, positioned: boolean): Expr {
  const collection = onlyArgument(call);
  const { type } = collection;
  if (type.kind !== "array" && type.kind !== "map") mismatch(call, "UNEXPECTED_INPUT_TYPE");
  const isMap = type.kind === "map";
  const columns: Field[] = isMap
    ? [
        { name: "key", type: type.key },
        { name: "value", type: type.value },
      ]
    : [{ name: "col", type: type.element }];
  const rowType = structOf(positioned ? [{ name: "pos", type: INT }, ...columns] : columns);
  const rows = (items: List): List =>
    items.map((item, i) => [...(positioned ? [i] : []), ...(isMap ? (item as List) : [item])]);
  const parts = [...(positioned ? ["CAST(place - 1 AS INTEGER)"] : []), ...(isMap ? ["item.f0", "item.f1"] : ["item"])];
  const row = `struct_pack(${parts.map((part, i) => `f${i} := ${part}`).join(", ")})`;
  const duckdb = (list: string): string => `list_transform(${list}, lambda item, place: ${row})`;
  return strict(arrayOf(rowType), [collection], rows, { duckdb });
}

function inline(call: Call): Expr {
  const structs = onlyArgument(call);
  const { type } = structs;
  if (type.kind !== "array" || type.element.kind !== "struct") mismatch(call, "UNEXPECTED_INPUT_TYPE");
  const nulls = type.element.fields.map(() => null);
  return strict(type, [structs], (items) => items.map((item) => item ?? nulls));
}

function stackHeight(call: Call): number {
  checkArity(call, 2, Infinity);
  const [first] = call.args;
  if (first?.type.kind !== "int") mismatch(call, "UNEXPECTED_INPUT_TYPE");
  const height = constantValue(first);
  if (height === undefined) raise("DATATYPE_MISMATCH.NON_FOLDABLE_INPUT", "stack needs a constant number of rows.");
  if (Number(height) < 1) raise("DATATYPE_MISMATCH.VALUE_OUT_OF_RANGE", "stack needs at least one row.");
  return Number(height) > MAX_STACKED_ROWS ? refuse(`a stack of more than ${MAX_STACKED_ROWS} rows`) : Number(height);
}

function stack(call: Call): Expr {
  const height = stackHeight(call);
  const values = call.args.slice(1);
  const width = Math.ceil(values.length / height);
  const columns = Array.from({ length: width }, (_, column): Field => {
    const cells = values.filter(
      (cell, i) => i % width === column && !(cell.kind === "constant" && cell.type.kind === "void"),
    );
    const names = [...new Set(cells.map((cell) => typeText(cell.type)))];
    if (names.length > 1) {
      raise("DATATYPE_MISMATCH.STACK_COLUMN_DIFF_TYPES", `Column ${column} of the stack mixes ${names.join(" and ")}.`);
    }
    const type = cells[0]?.type ?? VOID;
    // Spark also wants the cells to agree on which of their parts may be null.
    if (cells.length > 1 && ["array", "map", "struct"].includes(type.kind))
      refuse("a stack of arrays, maps or structs");
    return { name: `col${column}`, type };
  });
  return eager(arrayOf(structOf(columns)), values, (...cells) =>
    Array.from({ length: height }, (_, row) => columns.map((_, column) => cells[row * width + column] ?? null)),
  );
}

export const GENERATORS: readonly GeneratorFunction[] = [
  {
    kind: "generator",
    names: ["explode", "explode_outer"],
    examples: ["explode(array(1, NULL))", "explode(map('a', 1))", "explode_outer(array())"],
    resolve: (call) => explode(call, false),
  },
  {
    kind: "generator",
    names: ["posexplode", "posexplode_outer"],
    examples: ["posexplode(array('a', 'b'))", "posexplode(map('a', 1))", "posexplode_outer(map())"],
    resolve: (call) => explode(call, true),
  },
  {
    kind: "generator",
    names: ["inline", "inline_outer"],
    examples: ["inline(array(struct(1, 'a'), NULL))", "inline_outer(array(named_struct('a', 1)))"],
    resolve: inline,
  },
  {
    kind: "generator",
    names: ["stack"],
    examples: ["stack(2, 1, 'a', 2)", "stack(2, NULL, 1.5)", "stack(3, 'a')", "stack(2, 1, 2L)"],
    resolve: stack,
  },
];
