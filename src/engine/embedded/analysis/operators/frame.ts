import { SqlError } from "../../../../errors.js";
import { inputsOf, type Operator, type OperatorOf } from "../../../../logical/operators.js";
import { childrenOf, nodesOfKind } from "../../../../logical/walk.js";
import { only } from "../../plan/build.js";
import { withFirstError } from "../names/first-error.js";
import { type FrameScope, isFetched } from "../names/frame-columns.js";
import type { Frame } from "../names/frames.js";
import { attributeOf } from "../names/frames.js";
import type { Environment, Resolved } from "../names/scope.js";
import { isGenerator } from "./generate.js";
import { withNewIds } from "./self-join.js";

export type FrameNode = OperatorOf<"frame">;

/** The frames that this one is made from, and that can be resolved before it. */
export function framesUnder({ input }: FrameNode): FrameNode[] {
  const reached = new Set([input]);
  for (const node of reached) {
    if (node.kind === "join" && node.lateral) reached.add(node.left);
    else if (node.kind !== "frame") for (const below of inputsOf(node)) reached.add(below);
  }
  return [...reached].filter((node) => node.kind === "frame");
}

/** The frame that the operator is a step on, if it is nothing else. */
function soleInput(node: Operator): FrameNode | undefined {
  if (node.kind === "frame") return node;
  return "input" in node ? soleInput(node.input) : undefined;
}

/** The nodes of one kind in the operator's own expressions. */
const ownNodes = <Kind extends "call" | "column">(node: Operator, kind: Kind) =>
  childrenOf(node).flatMap((child) => (inputsOf(node).includes(child as Operator) ? [] : nodesOfKind(child, kind)));

/** Spark moves a window function or a generator out of the plan's root, and with it the columns that it reads. */
function staysInRoot(node: Operator): boolean {
  const isPlain = ["project", "withColumns", "filter", "sort", "aggregate"].includes(node.kind);
  return isPlain && !ownNodes(node, "call").some((call) => call.over || isGenerator(call) || call.name === "window");
}

function frameScope(node: Operator, input: Resolved): FrameScope {
  const { plan, columns, below = [], frame } = input;
  const dropped = () => {
    const present = new Set(plan.output.map(({ id }) => id));
    // A key of grouping sets keeps its id, but the attribute that it had under them is gone.
    const nearest = new Map(
      [columns, ...below]
        .flat()
        .toReversed()
        .map((column) => [column.id, attributeOf(column)]),
    );
    return below.flat().filter((column) => present.has(column.id) && nearest.get(column.id) === attributeOf(column));
  };
  const inputs = { frames: frame ? [frame] : [] };
  const reachesBack = node.kind === "filter" || node.kind === "sort";
  return {
    inputs,
    dropped: reachesBack ? dropped : undefined,
    isChecked: (scope) =>
      staysInRoot(node) &&
      !(reachesBack && ownNodes(node, "column").some((each) => isFetched(each, input, scope, inputs))),
    drops: node.kind === "drop",
  };
}

/** Resolves what a frame adds to those under it, and notes which they are. */
export function resolveOwnStep(node: FrameNode, around: Environment): Resolved {
  const { input: step, planId, classic, statement, origin } = node;
  const reads = new Set<Frame>();
  const noted = (resolved: Resolved): Resolved => {
    if (resolved.frame) reads.add(resolved.frame);
    return resolved;
  };
  const inputNode = statement === undefined ? soleInput(step) : undefined;
  const input = inputNode && noted(around.resolve(inputNode, around));
  const frames = input && frameScope(step, input);
  const environment: Environment = {
    ...around,
    frames,
    table: (table) => noted(around.table(table)),
    resolve: (part, within) => (part === inputNode && input ? input : noted(around.resolve(part, within))),
  };
  const { inputs = frames?.inputs, ...resolved } = withFirstError(
    () => (input ? ownNodes(step, "column") : []),
    { environment, columns: input?.columns ?? [] },
    () => environment.resolve(step, environment),
  );
  const opaque = statement !== undefined || !inputs || (step.kind === "setOperation" && step.operator === "union");
  const frame = {
    planId,
    classic,
    columns: resolved.columns,
    inputs: (statement === undefined ? inputs : undefined) ?? { frames: [...reads] },
    opaque,
    reads: [...reads],
  };
  if (statement === undefined) return { ...resolved, frame };
  // As with a view, the origins inside it lie in a text of its own.
  const plan = { ...only(resolved.plan, resolved.plan.output), view: { span: origin, statement } };
  return { ...resolved, plan, frame };
}

export function resolveFrame(node: FrameNode, environment: Environment): Resolved {
  if (!environment.outer) return environment.frame(node);
  try {
    return withNewIds(environment.frame(node));
  } catch (error) {
    // It may name a column of the query around it.
    if (error instanceof SqlError) return resolveOwnStep(node, environment);
    throw error;
  }
}
