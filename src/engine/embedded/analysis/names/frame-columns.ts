import { SqlError } from "../../../../errors.js";
import { ANONYMOUS, type Expression, type ExpressionOf } from "../../../../logical/expressions.js";
import type { Expr } from "../../expressions/expression.js";
import { raiseNumbered, refuse } from "../../expressions/failures.js";
import { reference } from "../../plan/plan.js";
import {
  candidates,
  findColumn,
  isVisible,
  nameText,
  reachable,
  resolveName,
  unresolved,
  withFields,
} from "./columns.js";
import { attributeOf, type Copy, copiesIn, type Frame, findFrame, type Inputs, type Search } from "./frames.js";
import { type Scope, shown, type VisibleColumn } from "./scope.js";

// A column such as `orders.id` is found twice: by its attribute, as a classic session does, and by its frame's plan
// id, as Spark Connect does. A classic frame has the classic answer, unless Spark Connect finds another column.

type ColumnNode = ExpressionOf<"column">;

/** What the expressions of one DataFrame's operator need to find the columns of other frames. */
export interface FrameScope {
  readonly inputs: Inputs;
  /** For a filter or a sort: the columns that its input has dropped, and that are still in the plan. */
  dropped?(): readonly VisibleColumn[];
  /** Whether DetectAmbiguousSelfJoin is sure to see these expressions, which must stay in the plan's root. */
  isChecked(scope: Scope): boolean;
  /** It is a drop, which Spark is given in a form that has the classic meaning. */
  readonly drops?: boolean;
  /** The operands of `a.k == b.k` in a self-join, which a classic session takes from one side each. */
  readonly paired?: ReadonlySet<Expression>;
}

const ADVICE = 'Give each side an alias, and name the column through it: col("left.id").';

export function differs(what: string): never {
  throw new SqlError(
    `In this self-join, ${what} means one thing to spark-submit and another to Spark Connect. ${ADVICE}`,
  );
}

/** ColumnResolutionHelper.resolveDataFrameColumnByPlanId. With `nearest`, an input that is the frame itself wins. */
function byPlanId(inputs: Inputs, planId: bigint, original: Copy, nearest: boolean): Copy | undefined {
  let isAmbiguous = false;
  const met = (copies: readonly Copy[]): void => {
    isAmbiguous ||= copies.length > 1;
  };
  const sides = copiesIn(inputs, { planId, original, entersOpaque: false, met });
  const own = nearest ? sides.filter((_, side) => inputs.frames[side]?.planId === planId) : [];
  const [only, other] = (own.length > 0 ? own : sides).flat();
  return isAmbiguous || other ? undefined : only;
}

/** The attribute that a classic session reads. In a join's condition, one that only the right side has is renewed. */
function classicAttribute({ frames: [left], renewed }: Inputs, original: number): number {
  const fresh = renewed?.get(original);
  return fresh !== undefined && left && !shows(left, original) ? fresh : original;
}

const isClassic = ({ frames }: Inputs): boolean => frames.some((frame) => frame.classic);

const shows = ({ columns }: Pick<Frame, "columns">, attribute: number): boolean =>
  columns.some((column) => !column.hidden && attributeOf(column) === attribute);

/** DetectAmbiguousSelfJoin: the frame stands somewhere in the plan where this column has another attribute. */
function isRenewedElsewhere(inputs: Inputs, search: Search, meant: number, scope: Scope): boolean {
  const [only, other] = inputs.frames;
  const input = only && !other ? only : scope;
  return copiesIn(inputs, search)
    .flat(2)
    .some((attribute) => attribute !== meant && shows(input, attribute));
}

function columnWith(attribute: number, scope: Scope, { inputs, dropped }: FrameScope): VisibleColumn | undefined {
  const hasIt = (column: VisibleColumn): boolean => attributeOf(column) === attribute;
  const isPassed = inputs.frames.length > 1 || inputs.frames.some(({ columns }) => columns.some(hasIt));
  const column = (isPassed ? scope.columns : dropped?.())?.find(hasIt);
  return column && reachable([column])[0];
}

/** The column as its own frame has it, and how many parts of the name it takes. */
function originalColumn({ name }: ColumnNode, frame: Frame, scope: Scope): { column: VisibleColumn; length: number } {
  if (!findColumn(frame.columns, name, scope.environment.context)) unresolved(name, frame.columns);
  const { found, length } = candidates(frame.columns, name);
  return { column: found[0] as VisibleColumn, length };
}

const frameNamed = (planId: bigint, { environment }: Scope, inputs: Inputs): Frame | undefined =>
  findFrame(inputs, planId) ??
  (isClassic(inputs) ? (findFrame(inputs, planId, true) ?? environment.anyFrame?.(planId)) : undefined);

/** A column that is selected through its frame has the alias that it had there, and none that was given since. */
export function asSelectedBy(node: Expression, column: VisibleColumn, scope: Scope): VisibleColumn {
  const [planId, inputs] = ["planId" in node ? node.planId : undefined, scope.environment.frames?.inputs];
  const frame = planId === undefined || !inputs || !isClassic(inputs) ? undefined : frameNamed(planId, scope, inputs);
  const own = frame?.columns.find((each) => attributeOf(each) === attributeOf(column));
  return own ? { ...column, qualifier: own.qualifier } : column;
}

/** The column's attribute in its own frame, and the one that each kind of session reads here. */
export function meanings(node: ColumnNode, planId: bigint, scope: Scope, inputs: Inputs) {
  const frame =
    frameNamed(planId, scope, inputs) ??
    refuse(`the column ${nameText(node.name)} of a DataFrame that this one is not made from,`);
  const { column, length } = originalColumn(node, frame, scope);
  const original = attributeOf(column);
  const connect = byPlanId(inputs, planId, [original], true)?.[0];
  return { original, length, connect, classic: classicAttribute(inputs, original) };
}

/** Whether it is a dropped column or a hidden key. Spark fetches it, and drops it again in a new root of the plan. */
export function isFetched(node: ColumnNode, input: Pick<Frame, "columns">, scope: Scope, inputs: Inputs): boolean {
  if (node.planId !== undefined) return !shows(input, meanings(node, node.planId, scope, inputs).classic);
  return !node.name[0]?.startsWith(ANONYMOUS) && !isVisible(shown(input), node.name);
}

function frameColumn(node: ColumnNode, planId: bigint, scope: Scope): Expr {
  const { frames, context } = scope.environment;
  const name = nameText(node.name);
  if (!frames) return refuse(`a DataFrame's column ${name} in this place`);
  const { original, length, connect, classic } = meanings(node, planId, scope, frames.inputs);
  let meant = connect;
  if (isClassic(frames.inputs) && !frames.paired?.has(node)) {
    const isRenewedIn = (entersOpaque: boolean): boolean =>
      isRenewedElsewhere(frames.inputs, { planId, original: [original], entersOpaque }, classic, scope);
    const isRenewed = isRenewedIn(true);
    // Spark may no longer know the frame inside a union, which it flattens, or a view.
    if (isRenewed && frames.isChecked(scope) && isRenewedIn(false)) {
      const detail = `Column ${name} is ambiguous, as both sides of a join are made from its DataFrame. ${ADVICE}`;
      raiseNumbered(1182, detail, "are ambiguous");
    }
    if (connect !== undefined && connect !== classic && !frames.drops) differs(`the column ${name}`);
    // But for a drop, the column must be one that DetectAmbiguousSelfJoin cannot object to.
    if (isRenewed && !frames.drops) meant = undefined;
    else if (connect !== undefined || (!isRenewed && frames.inputs.frames.length === 1)) meant = classic;
  }
  const column =
    (meant === undefined ? undefined : columnWith(meant, scope, frames)) ??
    refuse(`the column ${name} of a DataFrame, which has since been dropped, replaced or joined to itself,`);
  return withFields({ ...reference(column), text: node.name[length - 1] }, node.name.slice(length), context);
}

export function resolveColumn(node: ColumnNode, scope: Scope): Expr {
  const { name, planId, position } = node;
  if (planId !== undefined) return frameColumn(node, planId, scope);
  if (position === undefined) return resolveName(name, scope);
  return reference(shown(scope)[position] ?? refuse("a column of a DataFrame whose columns have changed"));
}

/** `orders["*"]` */
export function frameStar(planId: bigint, scope: Scope): VisibleColumn[] {
  const unsure = (): never => refuse("the * of a DataFrame whose columns are not all here, or are here twice,");
  const frames = scope.environment.frames ?? unsure();
  const original = shown(findFrame(frames.inputs, planId) ?? unsure()).map(attributeOf);
  const found = byPlanId(frames.inputs, planId, original, false) ?? unsure();
  if (isClassic(frames.inputs) && found.join() !== original.join()) differs("the * of a DataFrame");
  const columns = new Map(scope.columns.map((column) => [attributeOf(column), column]));
  return reachable(found.map((attribute) => columns.get(attribute) ?? unsure()));
}
