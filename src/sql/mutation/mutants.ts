import type { Span } from "../../errors.js";
import { spelling } from "../aggregates.js";
import type { Statement } from "../ast.js";
import { type Edit, editWhole } from "../edits.js";
import { encloses, quotable, readStatements, replacing, type Slice, slicer } from "../job-statements.js";
import { type AnyNode, childrenOf, nodesOfKind, walk } from "../walk.js";
import type { Change, Mutator } from "./mutator.js";
import { aggregate } from "./mutators/aggregate.js";
import { arithmetic } from "./mutators/arithmetic.js";
import { caseArm } from "./mutators/case-arm.js";
import { coalesce } from "./mutators/coalesce.js";
import { comparison } from "./mutators/comparison.js";
import { constant } from "./mutators/constant.js";
import { distinct } from "./mutators/distinct.js";
import { droppedCondition } from "./mutators/dropped-condition.js";
import { generator } from "./mutators/generator.js";
import { joinKind } from "./mutators/join-kind.js";
import { logic } from "./mutators/logic.js";
import { order } from "./mutators/order.js";
import { setOperation } from "./mutators/set-operation.js";
import { window } from "./mutators/window.js";

const MUTATORS: readonly Mutator[] = [
  comparison,
  logic,
  droppedCondition,
  joinKind,
  generator,
  arithmetic,
  aggregate,
  distinct,
  setOperation,
  window,
  order,
  caseArm,
  coalesce,
  constant,
];

const PARENTS_KEPT = 16;

export interface SqlMutant extends Change {
  readonly mutator: string;
  /** The index of its statement. */
  readonly statement: number;
  readonly edits: readonly Edit[];
  /** The whole job, changed. */
  text(): string;
}

/** The places of each expression that GROUP BY repeats. They must change together, or the query is not valid. */
function findTwins(tree: Statement, slice: Slice): Span[][] {
  const queries = nodesOfKind(tree, "query");
  return nodesOfKind(tree, "select").flatMap((select) => {
    const sorted = queries.find(({ body }) => body === select)?.orderBy;
    const parts = childrenOf([select.items, select.groupBy, select.having, sorted]);
    return childrenOf(select.groupBy ?? {}).flatMap((key) => {
      if (childrenOf(key).length === 0) return [];
      const twins: Span[] = [];
      const wanted = spelling(slice(key));
      for (const part of parts) {
        walk(part, (node) => {
          if (node.kind === key.kind && spelling(slice(node)) === wanted) twins.push(node);
          return node.kind !== "query";
        });
      }
      return [twins];
    });
  });
}

/** Undefined if the change is made along with its first twin. */
function editsFor({ span, replacement }: Change, allTwins: readonly Span[][], slice: Slice): Edit[] | undefined {
  const twins = allTwins.find((places) => places.some((place) => encloses(place, span))) ?? [span];
  const [first = span] = twins;
  if (!encloses(first, span)) return undefined;
  // The spaces keep a replacement from joining its neighbours.
  const text = replacing(slice, first, span, ` ${replacement} `);
  return twins.map(({ start, end }) => ({ start, end, text }));
}

/** Every change that the mutators can make to a job, in the order of its text. */
export function findMutants(text: string): SqlMutant[] {
  const slice = slicer(text);
  const quote = (span: Span) => quotable(slice(span), 40);
  const mutants = new Map<string, SqlMutant>();
  for (const [statement, { tree }] of readStatements(text).entries()) {
    if (tree === undefined) continue;
    const twins = findTwins(tree, slice);
    const lineage = new Map<AnyNode | undefined, AnyNode[]>();
    walk(tree, (node, parent) => {
      const parents = lineage.get(parent) ?? [];
      lineage.set(node, [node, ...parents.slice(0, PARENTS_KEPT - 1)]);
      for (const mutator of MUTATORS) {
        for (const change of mutator.mutate(node, { parents, slice, quote })) {
          const edits = editsFor(change, twins, slice);
          const span = { start: change.span.start, end: change.span.end };
          if (edits === undefined || change.replacement === slice(span)) continue;
          const changed = () => editWhole(text, edits).text;
          const key = `${span.start} ${span.end} ${change.replacement}`;
          if (!mutants.has(key))
            mutants.set(key, { ...change, span, mutator: mutator.name, statement, edits, text: changed });
        }
      }
    });
  }
  return [...mutants.values()].sort((a, b) => a.span.start - b.span.start);
}
