import type { DataType, Field } from "../../../../types/data-types.js";
import type { Row, Value } from "../../../../types/values.js";
import { refuse } from "../../expressions/failures.js";
import type { Parsed, Problem } from "../records.js";
import { copyValue } from "./print.js";
import { plainReader } from "./read-plain.js";
import { BadJson, badJson } from "./scanner.js";
import type { JsonSettings } from "./settings.js";
import { Tokens } from "./tokens.js";

type Reader = (tokens: Tokens) => Value;
type ObjectReader = (tokens: Tokens, row?: Value[], overwritten?: number[]) => Row;

export interface JsonReading extends JsonSettings {
  /** A string column gets other values exactly as written, not written afresh. So it is with most files. */
  readonly verbatim: boolean;
}

function fail(): never {
  throw new BadJson();
}

function whole(items: Value[], problem: Problem | undefined): Value[] {
  if (problem) throw new BadJson(problem, items);
  return items;
}

/** A bad field is left null. Spark then reads on from wherever it stood, which may be inside that field's array. */
function objectReader(fields: readonly Field[], settings: JsonReading, columns?: readonly number[]): ObjectReader {
  const readers = new Map<string | undefined, { index: number; read: Reader }>();
  for (const index of columns ?? fields.keys()) {
    const { name, type } = fields[index] as Field;
    readers.set(name, { index, read: valueReader(type, settings) });
  }
  return (tokens, row = new Array<Value>(fields.length).fill(null), overwritten = undefined) => {
    let problem: Problem | undefined;
    const seen = overwritten && new Set<number>();
    while (tokens.nextBefore("}")) {
      const field = readers.get(tokens.name);
      if (!field) {
        tokens.skipChildren();
        continue;
      }
      if (seen?.has(field.index) && tokens.current === "name") overwritten?.push(field.index);
      seen?.add(field.index);
      try {
        row[field.index] = field.read(tokens);
      } catch (error) {
        const bad = badJson(error);
        problem ??= bad.problem;
        if (bad.partial) row[field.index] = bad.partial;
        else tokens.skipChildren();
      }
    }
    return whole(row, problem);
  };
}

/** An element that is bad through and through spoils the array. */
function readArray(tokens: Tokens, read: Reader): Value[] {
  const items: Value[] = [];
  let problem: Problem | undefined;
  while (tokens.nextBefore("]")) {
    try {
      items.push(read(tokens));
    } catch (error) {
      const bad = badJson(error);
      if (!bad.partial) throw bad;
      problem ??= bad.problem;
      items.push(bad.partial);
    }
  }
  return whole(items, problem);
}

/** Likewise a value spoils a map, but only once all of it has been read. Repeated keys are kept. */
function readMap(tokens: Tokens, read: Reader): Value[] {
  const entries: Value[] = [];
  let problem: Problem | undefined;
  let spoilt = false;
  while (tokens.nextBefore("}")) {
    const key = tokens.name ?? null;
    try {
      entries.push([key, read(tokens)]);
    } catch (error) {
      const bad = badJson(error);
      problem ??= bad.problem;
      if (bad.partial) entries.push([key, bad.partial]);
      else {
        spoilt = true;
        tokens.skipChildren();
      }
    }
  }
  if (spoilt) fail();
  if (entries.some((entry) => (entry as Row)[0] === null)) refuse("what Spark salvages from this malformed JSON");
  return whole(entries, problem);
}

function mismatch(tokens: Tokens): never {
  if (tokens.current === "string") tokens.text();
  return fail();
}

function presentReader(type: DataType, settings: JsonReading): Reader {
  if (type.kind === "struct") {
    const read = objectReader(type.fields, settings);
    return (tokens) => (tokens.current === "{" ? read(tokens) : mismatch(tokens));
  }
  if (type.kind === "array") {
    const read = valueReader(type.element, settings);
    return (tokens) => (tokens.current === "[" ? readArray(tokens, read) : mismatch(tokens));
  }
  if (type.kind === "map") {
    if (type.key.kind !== "string") refuse("reading JSON into a map whose keys are not strings");
    const read = valueReader(type.value, settings);
    return (tokens) => (tokens.current === "{" ? readMap(tokens, read) : mismatch(tokens));
  }
  if (type.kind === "string") {
    return (tokens) => {
      if (tokens.current === "string") return tokens.text();
      if (tokens.current === "]" || tokens.current === "}") refuse("what Spark salvages from this malformed JSON");
      return settings.verbatim ? tokens.sourceText() : copyValue(tokens, true);
    };
  }
  const read = plainReader(type, settings);
  return (tokens) => {
    const token = tokens.current ?? "null";
    return ("{}[]".includes(token) ? undefined : read(token, tokens.text())) ?? fail();
  };
}

function valueReader(type: DataType, settings: JsonReading): Reader {
  const read = presentReader(type, settings);
  return (tokens) => {
    if (tokens.current === "name") tokens.next();
    return tokens.current === undefined || tokens.current === "null" ? null : read(tokens);
  };
}

/** Reads the chosen columns of a record. In a file, but not in a function, an array of objects is a row each. */
export function jsonReader(
  schema: readonly Field[],
  columns: readonly number[],
  settings: JsonReading,
  inFile: boolean,
): (text: string) => Parsed {
  const read = objectReader(schema, settings, columns);
  const element: Reader = (tokens) => (tokens.current === "{" ? read(tokens) : mismatch(tokens));
  const nulls: Row = schema.map(() => null);
  return (text) => {
    const tokens = new Tokens(text, settings.allows);
    const [row, glimpsed]: [Value[], number[]] = [[...nulls], []];
    let first: string | undefined;
    try {
      first = tokens.next();
      if (first === undefined) return { rows: [] };
      if (first === "{") return { rows: [read(tokens, row, glimpsed)], glimpsed };
      if (first === "[" && !inFile) throw new BadJson("CANNOT_PARSE_JSON_ARRAYS_AS_STRUCTS");
      return { rows: first === "[" ? (readArray(tokens, element) as Row[]) : fail() };
    } catch (error) {
      const { problem, partial } = badJson(error);
      if (partial) return { rows: first === "[" ? (partial as Row[]) : [partial], problem, glimpsed };
      return { rows: [nulls], problem, glimpsed: columns.filter((index) => row[index] !== null) };
    }
  };
}

/** Reads a whole text as an array or a map, giving a row of that one value. A lone object can be an array of one. */
export function jsonCollectionReader(type: DataType, settings: JsonReading): (text: string) => Parsed {
  const read = presentReader(type, settings);
  const readOne = type.kind === "array" && type.element.kind === "struct" && presentReader(type.element, settings);
  return (text) => {
    const tokens = new Tokens(text, settings.allows);
    let lone = false;
    try {
      if (tokens.next() === undefined) return { rows: [] };
      lone = readOne !== false && tokens.current === "{";
      return { rows: [[readOne && lone ? [readOne(tokens)] : read(tokens)]] };
    } catch (error) {
      const { problem, partial } = badJson(error);
      return { rows: [[partial ? (lone ? [partial] : partial) : null]], problem };
    }
  };
}
