import { TERMINALS } from "../../../src/sql/grammar/parser.js";
import { tokenize } from "../../../src/sql/tokens.js";

/** Gives a whole number below its argument. */
type Below = (limit: number) => number;

const EXTRAS = [
  "a",
  "b",
  "1",
  "1.5",
  "300Y",
  "'s'",
  "`q`",
  "(a)",
  "(1)",
  "- a",
  "é",
  "/*",
  "*/",
  "'",
  "{",
  "QUALIFY",
  "MAP",
];
const PIECES = [...[...TERMINALS.keys()].filter((text) => !/^<\w/.test(text)), ...EXTRAS, ...EXTRAS];
const COMMON = "SELECT FROM WHERE AS ( ) , - * NOT AND IN ALL LIMIT OFFSET VALUES UNION JOIN ON LATERAL OVER".split(
  " ",
);

/** The SQL with up to three of its tokens dropped, swapped, replaced or added, some from another statement. */
export function mutate(sql: string, other: string, below: Below): string {
  const pick = (items: readonly string[]): string => items[below(items.length)] ?? "";
  const pieces = tokenize(sql).map(({ text }) => text);
  const borrowed = tokenize(other).map(({ text }) => text);
  for (let changes = 1 + below(below(3) + 1); changes > 0; changes--) {
    const at = below(pieces.length + 1);
    const piece = pick([pick(PIECES), pick(COMMON), pick(pieces)]);
    const from = below(borrowed.length);
    const edits = [
      () => pieces.splice(at, 1),
      () => pieces.splice(at, 1 + below(6)),
      () => pieces.splice(at, 0, piece),
      () => pieces.splice(at, 1, piece),
      () => pieces.splice(at, 1, piece),
      () => pieces.splice(at, 2, ...pieces.slice(at, at + 2).reverse()),
      () => pieces.splice(at, below(4), ...borrowed.slice(from, from + 1 + below(6))),
    ];
    edits[below(edits.length)]?.();
  }
  return pieces.join(" ");
}
