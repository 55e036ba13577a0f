import type { Wire } from "../protocol/messages.js";
import { type MessageType, messageType } from "../protocol/schema.js";
import type { Request } from "./requests.js";

type Later<T> = T | Promise<T>;

/** What to put in place of the parts of a plan. A rule gives back the same object where it changes nothing. */
export interface Rules {
  /** Is asked before a relation's parts. What it gives stands for the relation, and is not looked into. */
  instead?(relation: Wire.Relation): Later<Wire.Relation | undefined>;
  /** Is asked after them. */
  relation?(relation: Wire.Relation, original: Wire.Relation): Later<Wire.Relation>;
  /** `holder` is the name of the field that holds it. */
  expression?(expression: Wire.Expression, holder: string): Later<Wire.Expression>;
  /** Is told of each field that holds a message. */
  field?(name: string): void;
}

/** The fields whose expressions give their names to columns. */
export const NAMED_ITEMS = new Set(["expressions", "aggregateExpressions", "groupingExpressions"]);

const [RELATION, EXPRESSION] = [messageType("Relation"), messageType("Expression")];
/** They may be large, and name nothing. */
const LEAVES = new Set(
  ["Expression.Literal", "LocalRelation", "DataType", "RelationCommon", "ExpressionCommon"].map(messageType),
);

/** The fields of a message that hold other messages. */
function partsOf(holder: MessageType, message: object) {
  const parts: { name: string; type: MessageType; isMap: boolean; value: object }[] = [];
  for (const name of Object.keys(message)) {
    const value: unknown = message[name as keyof object];
    if (typeof value !== "object" || value === null) continue;
    const { isMap = false, message: held } = holder.fields.get(name) ?? {};
    const type = isMap ? held?.fields.get("value")?.message : held;
    if (type && !LEAVES.has(type)) parts.push({ name, type, isMap, value });
  }
  return parts;
}

const itemsOf = (value: object, isMap: boolean): object[] =>
  isMap || Array.isArray(value) ? Object.values(value) : [value];

/** The relations that a relation reads, and its own expressions, inner ones too. */
export function contentsOf(relation: Wire.Relation): { inputs: Wire.Relation[]; expressions: Wire.Expression[] } {
  const inputs: Wire.Relation[] = [];
  const expressions: Wire.Expression[] = [];
  const pending: [MessageType, object][] = [[RELATION, relation]];
  for (const [holder, message] of pending) {
    for (const { type, isMap, value } of partsOf(holder, message)) {
      for (const item of itemsOf(value, isMap)) {
        if (type === EXPRESSION) expressions.push(item);
        if (type === RELATION) inputs.push(item);
        else pending.push([type, item]);
      }
    }
  }
  return { inputs, expressions };
}

/** The outermost messages of one type that a message holds. It does not look into a relation. */
function outermost(wanted: MessageType, holder: MessageType, message: object): object[] {
  return partsOf(holder, message).flatMap(({ type, isMap, value }) =>
    itemsOf(value, isMap).flatMap((item) =>
      type === wanted ? item : type === RELATION ? [] : outermost(wanted, type, item),
    ),
  );
}

export const outerExpressions = (typeName: string, message: object): Wire.Expression[] =>
  outermost(EXPRESSION, messageType(typeName), message);

/** The frames that a request itself names. */
export function framesIn(request: Request): Wire.Relation[] {
  if (request.kind === "execute") return outermost(RELATION, messageType("Plan"), request.plan);
  return request.kind === "analyze" ? outermost(RELATION, messageType("AnalyzePlanRequest"), request.analysis) : [];
}

/**
 * Rewrites plans, inner parts first, and each relation once. A relation that comes out as it did before is the same
 * object as before, since what lies below keeps its work by identity.
 */
export class Rewriter {
  readonly #rules: Rules;
  #current = new WeakMap<Wire.Relation, Promise<Wire.Relation>>();
  readonly #latest = new WeakMap<Wire.Relation, Wire.Relation>();

  constructor(rules: Rules) {
    this.#rules = rules;
  }

  /** Call it when the rules may give other answers. */
  forget(): void {
    this.#current = new WeakMap();
  }

  async request(request: Request): Promise<Request> {
    if (request.kind === "execute") return { ...request, plan: await this.message("Plan", request.plan) };
    if (request.kind !== "analyze") return request;
    return { ...request, analysis: await this.message("AnalyzePlanRequest", request.analysis) };
  }

  message<Message extends object>(typeName: string, message: Message): Promise<Message> {
    return this.#parts(messageType(typeName), message) as Promise<Message>;
  }

  relation(relation: Wire.Relation): Promise<Wire.Relation> {
    const current = this.#current;
    let rewritten = current.get(relation);
    if (rewritten === undefined) {
      // In a task of its own, so that a deep plan needs no deep stack.
      rewritten = Promise.resolve().then(() => this.#relation(relation));
      current.set(relation, rewritten);
      rewritten.catch(() => current.delete(relation));
    }
    return rewritten;
  }

  async #relation(original: Wire.Relation): Promise<Wire.Relation> {
    let made = await this.#rules.instead?.(original);
    if (made === undefined) {
      const relation = await this.message("Relation", original);
      made = (await this.#rules.relation?.(relation, original)) ?? relation;
    }
    if (made === original) return made;
    const latest = this.#latest.get(original);
    if (latest !== undefined && isAlike(latest, made, true)) return latest;
    this.#latest.set(original, made);
    return made;
  }

  async #parts(holder: MessageType, message: object): Promise<object> {
    let changed: Record<string, unknown> | undefined;
    for (const { name, type, isMap, value } of partsOf(holder, message)) {
      this.#rules.field?.(name);
      const items = itemsOf(value, isMap);
      const made: object[] = [];
      for (const item of items) made.push(await this.#item(type, item, name));
      if (made.every((item, index) => item === items[index])) continue;
      changed ??= { ...message };
      if (isMap) changed[name] = Object.fromEntries(Object.keys(value).map((key, index) => [key, made[index]]));
      else changed[name] = Array.isArray(value) ? made : made[0];
    }
    return changed ?? message;
  }

  async #item(type: MessageType, item: object, holder: string): Promise<object> {
    if (type === RELATION) return this.relation(item);
    const made = await this.#parts(type, item);
    return (type === EXPRESSION && (await this.#rules.expression?.(made, holder))) || made;
  }
}

/** Equal, with the frames inside them the very same. */
function isAlike(a: unknown, b: unknown, isTop = false): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== "object" || typeof b !== "object" || a === null || b === null) return false;
  if (ArrayBuffer.isView(a) || (!isTop && (a as Wire.Relation).common?.planId !== undefined)) return false;
  const entries = Object.entries(a);
  return (
    entries.length === Object.keys(b).length &&
    entries.every(([key, value]) => isAlike(value, (b as Record<string, unknown>)[key]))
  );
}
