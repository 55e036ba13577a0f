import { arrayOf, INT, STRING, structOf } from "../../../../types/data-types.js";
import type { Value } from "../../../../types/values.js";
import { raise } from "../../expressions/failures.js";
import { eager } from "../../expressions/operations.js";
import { string, uncast } from "../../expressions/parameters.js";
import { copyValue } from "../../formats/json/print.js";
import { badJson } from "../../formats/json/scanner.js";
import { Tokens } from "../../formats/json/tokens.js";
import { checkArity } from "../arguments.js";
import { type FunctionDefinition, simple } from "../definition.js";
import { showingVoidsAsNull } from "../strings/signatures.js";
import { extractPath, parsePath } from "./json-path.js";

const text = uncast(string);

/** Null if the JSON turns out to be malformed. */
function reading<T extends Value>(json: string, read: (tokens: Tokens) => T | null): T | null {
  try {
    return read(new Tokens(json, { singleQuotes: true, controlCharacters: true }));
  } catch (error) {
    badJson(error);
    return null;
  }
}

function pickFields(tokens: Tokens, names: readonly Value[]): Value[] | null {
  if (tokens.next() !== "{") return null;
  const found = new Map<Value | undefined, string>();
  while (tokens.nextBefore("}")) {
    const { name = "" } = tokens;
    const token = tokens.next();
    if (token === "null" || !names.includes(name)) tokens.skipChildren();
    else found.set(name, token === "string" ? tokens.text() : copyValue(tokens, true));
  }
  return names.map((name) => found.get(name) ?? null);
}

export const JSON_LOOKUPS: readonly FunctionDefinition[] = [
  simple({
    names: ["get_json_object"],
    takes: [text, text],
    display: showingVoidsAsNull,
    returns: STRING,
    run(json, path) {
      const steps = parsePath(path);
      return steps ? reading(json, (tokens) => extractPath(tokens, steps)) : null;
    },
    examples: [
      `get_json_object('{"a": {"b": "x"}}', '$.a.b')`,
      `get_json_object('{"a": [1.50, {"b": null}]}', '$.a')`,
      `get_json_object('[{"a": 1}, {"a": "x"}, {}]', '$[*].a')`,
      `get_json_object('{"a b": [[1, 2], [3]]}', "$['a b'][0][*]")`,
    ],
  }),
  {
    kind: "generator",
    names: ["json_tuple"],
    examples: [`json_tuple('{"a": 1, "b": {"c": "x"}, "d": "y"}', 'a', 'b', 'd', 'e')`, "json_tuple('[1]', 'a')"],
    resolve(call) {
      checkArity(call, 2, Infinity);
      if (call.args.some(({ type }) => type.kind !== "string")) {
        raise("DATATYPE_MISMATCH.NON_STRING_TYPE", "json_tuple takes only strings.");
      }
      const row = structOf(call.args.slice(1).map((_, i) => ({ name: `c${i}`, type: STRING })));
      return eager(arrayOf(row), call.args, (json, ...names) => {
        const values = typeof json === "string" ? reading(json, (tokens) => pickFields(tokens, names)) : null;
        return [values ?? names.map(() => null)];
      });
    },
  },
  simple({
    names: ["json_array_length"],
    takes: [text],
    display: showingVoidsAsNull,
    returns: INT,
    run: (json) =>
      reading(json, (tokens) => {
        if (tokens.next() !== "[") return null;
        let length = 0;
        for (; tokens.nextBefore("]"); length++) tokens.skipChildren();
        return length;
      }),
    examples: [`json_array_length('[1, [2, 3], {"a": 4}]')`, "json_array_length('[1,')"],
  }),
  simple({
    names: ["json_object_keys"],
    takes: [text],
    display: showingVoidsAsNull,
    returns: arrayOf(STRING),
    run: (json) =>
      reading(json, (tokens) => {
        if (tokens.next() !== "{") return null;
        const names: string[] = [];
        while (tokens.nextBefore("}")) {
          names.push(tokens.name ?? "");
          tokens.next();
          tokens.skipChildren();
        }
        return names;
      }),
    examples: [`json_object_keys('{"b": {"c": 1}, "a": null, "b": 2}')`, "json_object_keys('[]')"],
  }),
];
