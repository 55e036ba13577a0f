import type { Expression } from "../../../logical/expressions.js";
import type { Operator } from "../../../logical/operators.js";
import type { Wire } from "../../../protocol/messages.js";
import type { Field } from "../../../types/data-types.js";
import { attributeName } from "../expressions/names.js";
import { refuse } from "../expressions.js";
import type { Lowering } from "../lowering.js";
import { Build } from "./build.js";

export interface NamedColumn extends Field {
  readonly expression: Expression;
  /** Its place among the frame's columns. A field of a struct has none. */
  readonly position: number | undefined;
}

/** The frame that a call of `na` or `stat` works on. */
export interface InputFrame {
  readonly input: Operator;
  readonly columns: readonly NamedColumn[];
  readonly build: Build;
  /** Spark's `Dataset.resolve`. */
  resolve(name: string): Promise<NamedColumn>;
  resolveAll(names: readonly string[]): Promise<NamedColumn[]>;
}

export async function inputFrame(relation: Wire.Relation | undefined, lowering: Lowering): Promise<InputFrame> {
  const build = new Build(lowering.origin);
  const input = await lowering.relation(relation);
  const columns = (await lowering.engine.columns(input)).map((field, position) => ({
    ...field,
    position,
    expression: build.columnAt(field, position),
  }));
  const resolve = async (written: string): Promise<NamedColumn> => {
    if (written.endsWith("*")) refuse(`the column ${written} here`, lowering);
    const name = attributeName(written);
    const [column, other] = columns.filter((each) => each.name.toLowerCase() === name[0]?.toLowerCase());
    if (column && !other && name.length === 1) return column;
    // This raises Spark's error for a name that is unknown or ambiguous.
    const expression = build.column(...name);
    const [field] = await lowering.engine.columns(build.project(input, [build.item(expression)]));
    if (!field || column?.type.kind !== "struct" || other) return refuse(`the column ${written} here`, lowering);
    return { ...field, expression, position: undefined };
  };
  const resolveAll = async (names: readonly string[]): Promise<NamedColumn[]> => {
    const found: NamedColumn[] = [];
    for (const name of names) found.push(await resolve(name));
    return found;
  };
  return { input, columns, build, resolve, resolveAll };
}

/** Spark looks these columns up again by name, which fails for one that is repeated or holds a dot. */
export function checkFoundByName(columns: readonly Field[], lowering: Lowering): void {
  const names = columns.map(({ name }) => name.toLowerCase());
  const odd = names.find((name, i) => /[.`]|^\*?$/.test(name) || names.indexOf(name) !== i);
  if (odd !== undefined) refuse(`a column called "${odd}", which is repeated or holds a dot,`, lowering);
}
