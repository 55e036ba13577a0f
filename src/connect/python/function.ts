import { createHash, randomUUID } from "node:crypto";
import { NeedsSpark } from "../../errors.js";
import type { PythonFunction } from "../../logical/python.js";
import type { Wire } from "../../protocol/messages.js";
import { nullabilityOf } from "../../protocol/wire-types.js";
import { arrayOf } from "../../types/data-types.js";
import type { ExpressionContext } from "../lower/lowering.js";
import { lowerType, parsedType } from "../lower/types.js";
import type { ClientSession } from "../requests.js";
import { EVAL_TYPES, type Shape } from "./eval-types.js";
import type { Layout, Recipe } from "./evaluate.js";
import { warmUp } from "./worker.js";

const sessionIds = new WeakMap<ClientSession, string>();

let projectsPython: Promise<string> | undefined;

/** For a client that does not say which Python it runs in. */
async function findProjectsPython(): Promise<string> {
  const { userPythons } = await import("../../engine/spark/local/programs.js");
  for await (const { executable, pyspark } of userPythons()) if (pyspark !== null) return executable;
  throw new NeedsSpark("a UDF, with no Python at hand that has PySpark,");
}

function pythonOf({ python }: ClientSession): Promise<string> {
  if (python !== undefined) return Promise.resolve(python);
  projectsPython ??= findProjectsPython();
  return projectsPython;
}

/** The function, which must have one of the shapes. With a `layout`, it gives an array of a frame's rows. */
export function pythonFunction(
  wire: Wire.CommonInlineUserDefinedFunction,
  shapes: readonly Shape[],
  { session, origin }: ExpressionContext,
  layout?: Layout,
): PythonFunction {
  const { functionName: name = "", deterministic = false, arguments: args = [], pythonUdf, isDistinct } = wire;
  const { evalType = 0, command: pickled = new Uint8Array(), outputType = {}, pythonVer = "" } = pythonUdf ?? {};
  const kind = EVAL_TYPES[evalType];
  const keywords = args.map((arg) => arg.namedArgumentExpression?.key);
  const named = keywords.filter((keyword) => keyword !== undefined);
  const hasPlainKeywords =
    new Set(named.map((keyword) => keyword.toLowerCase())).size === named.length &&
    (named.length === 0 || (kind?.takesKeywords && !keywords.slice(-named.length).includes(undefined)));
  if (!kind || !shapes.includes(kind.shape) || isDistinct || pythonUdf?.additionalIncludes?.length || !hasPlainKeywords)
    throw new NeedsSpark(`the UDF ${name}, of this kind or as it is used here,`, origin);
  const declared = parsedType(outputType);
  const [type, nullability] = [lowerType(declared), nullabilityOf(declared, !layout)];
  if (!sessionIds.has(session)) sessionIds.set(session, randomUUID());
  if (session.python !== undefined) warmUp(session.python);
  const recipe: Recipe = {
    python: () => pythonOf(session),
    pythonVersion: pythonVer,
    session: sessionIds.get(session) as string,
    type,
    nullability,
    layout,
  };
  const udf: PythonFunction = {
    name,
    identity: createHash("sha256")
      .update(JSON.stringify([name, evalType, keywords]))
      .update(pickled)
      .digest("hex"),
    evalType,
    pickled,
    type: layout ? arrayOf(type) : type,
    nullability: layout ? { nullable: false, parts: [nullability] } : nullability,
    deterministic,
    aggregates: /aggregate|group/.test(kind.shape),
    keywords,
    evaluate: async (request) => (await import("./evaluate.js")).evaluate(udf, recipe, request),
  };
  return udf;
}
