import type { OperatorEngine } from "../../engine/client-call.js";
import { SqlError } from "../../errors.js";
import type { Origin } from "../../logical/node.js";
import type { Operator } from "../../logical/operators.js";
import type { Wire } from "../../protocol/messages.js";
import { chosen } from "../../protocol/protocol.js";
import type { ClientSession } from "../requests.js";
import { refuse } from "./expressions.js";
import { COLUMN_RELATIONS } from "./frames/columns.js";
import { GROUPING_RELATIONS } from "./frames/grouping.js";
import { JOIN_RELATIONS } from "./frames/joins.js";
import { ROW_RELATIONS } from "./frames/rows.js";
import { LOCAL_RELATIONS } from "./local-relations.js";
import type { Lowering, RelationTable } from "./lowering.js";
import { NOWHERE, originOf } from "./origins.js";
import { PYTHON_RELATIONS } from "./python.js";
import { lowerSqlWithFrames } from "./sql.js";
import { hasMisplacedStar } from "./stars.js";
import { tableRelations } from "./tables.js";

const RELATIONS: RelationTable = {
  ...ROW_RELATIONS,
  ...COLUMN_RELATIONS,
  ...GROUPING_RELATIONS,
  ...JOIN_RELATIONS,
  ...LOCAL_RELATIONS,
  ...PYTHON_RELATIONS,
  ...tableRelations,
  withRelations: async (node, lowering) => {
    const { root, references = [] } = node;
    if (root?.sql) return lowerSqlWithFrames(node, lowering);
    const frames = new Map<bigint | undefined, Operator>();
    for (const reference of references) frames.set(reference.common?.planId, await lowering.relation(reference));
    return lowerFrame(root, { ...lowering, subquery: (planId) => frames.get(planId) ?? lowering.subquery(planId) });
  },
};

/** The relations that have been lowered. A frame is always the same object, and so is its operator. */
const lowered = new WeakMap<ClientSession, WeakMap<Wire.Relation, Operator>>();

/** A lowering for the parts of one relation. An input with no origin borrows this one. */
function within(origin: Origin, { session, engine, subquery }: Omit<Lowering, "relation" | "origin">): Lowering {
  const relation = (input: Wire.Relation | undefined): Promise<Operator> => lowerFrame(input, own);
  const own: Lowering = { session, engine, origin, subquery, relation };
  return own;
}

async function lowerFrame(relation: Wire.Relation | undefined, around: Lowering): Promise<Operator> {
  if (!relation) return refuse("a relation with no input", around);
  const frames = lowered.get(around.session) ?? new WeakMap<Wire.Relation, Operator>();
  lowered.set(around.session, frames);
  // The wait unwinds the stack, as a plan may be thousands deep.
  const known = await frames.get(relation);
  if (known) return known;
  const origin = originOf(relation, around.origin);
  const kind = chosen("Relation", relation) as keyof RelationTable | undefined;
  const lower = kind && (RELATIONS[kind] as ((node: unknown, own: Lowering) => Promise<Operator>) | undefined);
  if (!lower) return refuse(`a DataFrame of the kind ${kind ?? "unknown"}`, { origin });
  if (hasMisplacedStar(relation))
    refuse('a * that Spark 4 rejects in a sort, a join, a key or a pivot (for F.count("*"), write F.count(F.lit(1)))', {
      origin,
    });
  try {
    const input = await lower(relation[kind], within(origin, around));
    const frame: Operator = {
      kind: "frame",
      origin,
      input,
      planId: relation.common?.planId,
      statement: relation.sql?.query,
      classic: around.session.classic,
    };
    frames.set(relation, frame);
    return frame;
  } catch (error) {
    throw error instanceof SqlError ? error.placeAt(origin) : error;
  }
}

/** Lowers the relations of one request. */
export const lowering = (session: ClientSession, engine: OperatorEngine): Lowering =>
  within(NOWHERE, {
    session,
    engine,
    subquery: () => refuse("a subquery whose DataFrame was not sent", { origin: NOWHERE }),
  });
