import {
  arrayOf,
  BOOLEAN,
  type DataType,
  INT,
  isNested,
  STRING,
  structOf,
  typeText,
} from "../../../../types/data-types.js";
import { constantValue, evaluate } from "../../expressions/evaluate.js";
import { type Expr, readsInput } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { eager, strict } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { typeSql } from "../../expressions/spelling.js";
import { isVariant, pack, unpack, VARIANT, VARIANT_NULL } from "../../expressions/variant.js";
import { checkArity, coerce, take } from "../arguments.js";
import type { Call, GeneratorFunction, ScalarFunction } from "../definition.js";
import { parseType } from "../json/format-arguments.js";
import { checkVariantCast, fromVariant, toVariant } from "./casts.js";
import { parseVariant } from "./json.js";
import { parsePath, valueAt } from "./paths.js";
import { schemaOf } from "./schema.js";

const variant: p.Parameter<string> = {
  label: "a variant",
  accepts: isVariant,
  convert: (type) => (type.kind === "void" ? VARIANT : undefined),
};

function parseJson(call: Call): Expr {
  return strict(VARIANT, take(call, p.uncast(p.string)), (text) => {
    const parsed = parseVariant(text);
    if (parsed) return pack(parsed);
    if (call.name === "try_parse_json") return null;
    return raise("MALFORMED_RECORD_IN_PARSING.WITHOUT_SUGGESTION", `This is malformed JSON, or repeats a key: ${text}`);
  });
}

function wantedType(arg: Expr | undefined): DataType {
  if (!arg) return VARIANT;
  const text = arg.type.kind === "string" ? constantValue(arg) : undefined;
  return typeof text === "string" ? parseType(text) : refuse("a variant's type that is not constant text");
}

function variantGet(call: Call): Expr {
  checkArity(call, 2, 3);
  const type = wantedType(call.args[2]);
  const [source, path] = take({ ...call, args: call.args.slice(0, 2) }, variant, p.uncast(p.string));
  checkVariantCast(VARIANT, type);
  // Spark finds a path bad when it compiles the query, if by then it has become a constant and is still there.
  const text = readsInput(path) ? refuse("a variant's path that is not constant") : evaluate(path);
  const steps = parsePath(text ?? "$") ?? refuse(`the invalid path '${text}'`);
  return strict(type, [source, path], (packed) => {
    const found = valueAt(unpack(packed), steps);
    return found ? fromVariant(found, type, call.context, call.name === "try_variant_get") : null;
  });
}

/** Spark has these only as table functions, so they are not in the function table. */
export const VARIANT_EXPLODE: GeneratorFunction = {
  kind: "generator",
  names: ["variant_explode", "variant_explode_outer"],
  examples: [],
  resolve(call) {
    const source = call.args.length === 1 ? (call.args[0] as Expr) : refuse(`${call.name} with these arguments`);
    const row = structOf([
      { name: "pos", type: INT },
      { name: "key", type: STRING },
      { name: "value", type: VARIANT },
    ]);
    return strict(arrayOf(row), [coerce(call, source, variant)], (packed) => {
      const whole = unpack(packed);
      if (whole.kind === "object") return whole.members.map(([key, value], i) => [i, key, pack(value)]);
      return whole.kind === "array" ? whole.elements.map((element, i) => [i, null, pack(element)]) : [];
    });
  },
};

const ORDER = `parse_json('{"id": 7, "price": 2.50, "lines": [{"sku": "a"}, null], "day": "2024-02-29"}')`;

export const VARIANT_FUNCTIONS: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["parse_json", "try_parse_json"],
    neverConstant: true,
    resolve: parseJson,
    examples: [
      `parse_json('{"b": [1, 2.50, 1e3, null], "a": "é"}')`,
      `parse_json('{"a": 1, "a": 2}')`,
      `try_parse_json('{a: 1}')`,
      `to_json(try_parse_json('[-0.0, 99999999999999999999, 1e999] and more'))`,
    ],
  },
  {
    kind: "scalar",
    names: ["variant_get", "try_variant_get"],
    resolve: variantGet,
    display: (args, call) => `${call.name}(${args.slice(0, 2).join(", ")})`,
    examples: [
      `variant_get(${ORDER}, '$.lines[0]')`,
      `variant_get(${ORDER}, '$.price', 'int')`,
      `variant_get(${ORDER}, '$["day"]', 'date')`,
      `variant_get(${ORDER}, '$.day', 'int')`,
      `try_variant_get(${ORDER}, '$', 'struct<id:string,day:int,lines:array<map<string,string>>>')`,
    ],
  },
  {
    kind: "scalar",
    names: [":"],
    resolve(call) {
      const { type } = call.args[0] as Expr;
      return isVariant(type) ? variantGet(call) : refuse(`the : operator on ${typeText(type)}`);
    },
    display: () => undefined,
    examples: [`${ORDER}:lines[0].sku`, `${ORDER}:['price']::decimal(4,2)`],
  },
  {
    kind: "scalar",
    names: ["is_variant_null"],
    neverConstant: true,
    resolve: (call) => eager(BOOLEAN, take(call, variant), (packed) => packed === pack(VARIANT_NULL)),
    examples: ["is_variant_null(parse_json('null'))", "is_variant_null(NULL)"],
  },
  {
    kind: "scalar",
    names: ["schema_of_variant"],
    neverConstant: true,
    resolve: (call) =>
      strict(STRING, take(call, variant), (packed) => typeSql(schemaOf(unpack(packed), call.context), "OBJECT")),
    examples: [
      `schema_of_variant(${ORDER})`,
      `schema_of_variant(parse_json('[{"a": 1, "b c": 1}, {"a": 0.05, "b c": ""}]'))`,
    ],
  },
  {
    kind: "scalar",
    names: ["to_variant_object"],
    resolve(call) {
      const [value] = take(call, p.any);
      if (isNested(value.type)) return toVariant(value, true);
      return raise("DATATYPE_MISMATCH.CAST_WITHOUT_SUGGESTION", `${call.name} needs an array, a map or a struct.`);
    },
    examples: [
      "to_variant_object(named_struct('b', 1.50, 'a', array(DATE'2024-02-29'), 'c', map('k', 0.1F)))",
      "to_variant_object(map('at', TIMESTAMP'2024-02-29 10:00:00.5'))",
      "to_variant_object(array(X'00FF'))",
    ],
  },
];
