import type * as ast from "../../../sql/ast.js";
import { refuse } from "../expressions/failures.js";
import { isOrderable } from "../expressions/ordering.js";
import { shuffled } from "../plan/build.js";
import { type Environment, type Source, sameName } from "./scope.js";

/** These choose how Spark joins, and change no row. */
const JOIN_HINTS =
  /^(broadcast|broadcastjoin|mapjoin|merge|shuffle_merge|mergejoin|shuffle_hash|shuffle_replicate_nl)$/i;

/** The hints that move a SELECT's rows among partitions. */
export const partitionHints = ({ hints }: ast.Select): ast.Hint[] => hints.filter(({ name }) => !JOIN_HINTS.test(name));

function isValid({ name, args }: ast.Hint, { columns }: Source): boolean {
  const [first] = args;
  const hasCount = typeof first === "number" && first > 0 && first <= 10_000;
  const keys = args.slice(hasCount ? 1 : 0);
  const isColumn = (key: ast.Hint["args"][number]): boolean => {
    if (typeof key !== "object" || key.length !== 1 || /^(true|false|null)$/i.test(key.join())) return false;
    const [found, other] = columns.filter((column) => sameName(column.name, key[0] ?? ""));
    return found !== undefined && other === undefined && isOrderable(found.type);
  };
  if (/^coalesce$/i.test(name)) return hasCount && keys.length === 0;
  const takesKeys =
    /^(repartition|rebalance)$/i.test(name) || (/^repartition_by_range$/i.test(name) && keys.length > 0);
  return takesKeys && keys.every(isColumn);
}

/** A SELECT's rows after its partition hints: the same, in an order that Spark leaves open. */
export function repartitioned(source: Source, hints: readonly ast.Hint[], { outer }: Environment): Source {
  const hint = hints.find((each) => outer !== undefined || !isValid(each, source));
  return hint ? refuse(`the hint ${hint.name}, as it is used here,`) : { ...source, plan: shuffled(source.plan) };
}
