import type { Row } from "../../types/values.js";
import type { Comparer } from "../match/match.js";
import { groupIndexes } from "../match/match-near.js";
import { type Coded, chooseKey, codeColumns, isConstant, keyOf, type SideName } from "./row-key.js";
import { glyphs } from "./text.js";

/** Rows with the same columns, and the indexes of those that found no equal on the other side. */
export interface Side {
  readonly rows: readonly Row[];
  readonly left: readonly number[];
}

export interface Pairing {
  /** The columns that identify a row, if any do. */
  readonly key: readonly number[];
  /** The actual row that each changed expected row has become. */
  readonly changed: ReadonlyMap<number, number>;
}

/** Bounds on the comparisons made, which keep a huge mismatch quick. They affect only which rows count as changed. */
const MAX_PAIRS = 250_000;
const MAX_TRIES = 8;

/** Decides which missing and unexpected rows are really one row that has changed. */
export function pairRows(expected: Side, actual: Side, comparers: readonly Comparer[]): Pairing {
  const coded = codeColumns(expected.rows, actual.rows, comparers);
  const key = chooseKey(coded, expected.left, actual.left);
  const changed = new Map<number, number>();
  const taken = new Set<number>();
  const pair = (e: number, a: number): void => {
    changed.set(e, a);
    taken.add(a);
  };
  const telling = [...coded.entries()].filter(([, column]) => !isConstant(column));

  /** From 0 to 1 for each column that agrees: the rarer the value, the more it says. */
  const agreement = (e: number, a: number): number[] =>
    telling
      .filter(([at]) => comparers[at]?.equal(expected.rows[e]?.[at] ?? null, actual.rows[a]?.[at] ?? null))
      .map(([, column]) => rarity(column, e, a));
  const score = (weights: readonly number[]): number => weights.reduce((sum, weight) => sum + 1 + weight, 0);
  const isAlike = (weights: readonly number[]): boolean => {
    const lead = 2 * weights.length - telling.length;
    return weights.length > 0 && (lead > 0 || (lead === 0 && (key.length === 0 || weights.includes(1))));
  };

  const pairUp = (es: readonly number[], as: readonly number[], accept: typeof isAlike, budget: number): void => {
    const options: { e: number; a: number; score: number }[] = [];
    const span = es.length * as.length <= budget ? as.length : Math.min(as.length, MAX_TRIES);
    for (const [rank, e] of es.entries()) {
      for (let step = 0; step < span; step++) {
        const a = as[(rank + step) % as.length] ?? 0;
        const weights = agreement(e, a);
        if (accept(weights)) options.push({ e, a, score: score(weights) });
      }
    }
    for (const { e, a } of options.sort((x, y) => y.score - x.score)) {
      if (!changed.has(e) && !taken.has(a)) pair(e, a);
    }
  };
  const remaining = (): [number[], number[]] => [
    expected.left.filter((e) => !changed.has(e)),
    actual.left.filter((a) => !taken.has(a)),
  ];
  const pairBy = (signature: Signature, accept: typeof isAlike): void => {
    const [es, as] = remaining();
    if (es.length === 0 || as.length === 0) return;
    const actualGroups = groupIndexes(as.map((a) => signature("actual", a)));
    for (const [shared, group] of groupIndexes(es.map((e) => signature("expected", e)))) {
      const others = actualGroups.get(shared)?.map((at) => as[at] ?? 0);
      const own = group.map((at) => es[at] ?? 0);
      if (!others) continue;
      if (accept === always && own.length === 1 && others.length === 1) pair(own[0] ?? 0, others[0] ?? 0);
      else pairUp(own, others, accept, (MAX_PAIRS * own.length) / es.length + others.length);
    }
  };

  if (expected.rows.length === 1 && actual.rows.length === 1) pairBy(valuesIn([]), always);
  else if (key.length > 0) pairBy(valuesIn(coded.filter((_, at) => key.includes(at))), always);
  const [es, as] = remaining();
  if (es.length === 0 || as.length === 0) return { key, changed };
  if (es.length * as.length <= MAX_PAIRS) {
    pairUp(es, as, isAlike, MAX_PAIRS);
    // Rows that look the same must be paired, as only then does the report spell out where they differ.
    pairBy(looksOf(coded, { expected, actual }), always);
  } else if (telling.length > 1) {
    // Rows that differ in few columns are likely to agree on the whole of one half of them.
    const columns = telling.map(([, column]) => column);
    pairBy(valuesIn(columns.slice(0, columns.length >> 1)), isAlike);
    pairBy(valuesIn(columns.slice(columns.length >> 1)), isAlike);
  }
  return { key, changed };
}

const rarity = ({ expected, actual }: Coded, e: number, a: number): number =>
  1 / Math.max(expected.counts[expected.codes[e] ?? 0] ?? 1, actual.counts[actual.codes[a] ?? 0] ?? 1);

const always = (): boolean => true;

/** Something of a row. Only rows that share it are considered for a pair. */
type Signature = (side: SideName, row: number) => unknown;

function valuesIn(columns: readonly Coded[]): Signature {
  return (side, row) => keyOf(columns, side, row);
}

function looksOf(coded: readonly Coded[], sides: Record<SideName, Side>): Signature {
  return (side, row) =>
    sides[side].rows[row]
      ?.map((value, at) =>
        typeof value === "string" ? glyphs(value).trim().toLowerCase() : coded[at]?.[side].codes[row],
      )
      .join();
}
