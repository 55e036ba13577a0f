import type { SparkRelay } from "../../engine/client-call.js";
import { SparkinError } from "../../errors.js";
import type { Wire } from "../../protocol/messages.js";
import { chosen } from "../../protocol/protocol.js";
import { isPrivateName } from "../../sql/names.js";
import { checkpointId } from "../checkpoints.js";
import type { ClientSession, Reply, Request } from "../requests.js";
import { Rewriter } from "../rewriter.js";
import { isQueryResult, relationIn, sqlIn, withRelation, withResult, withSql } from "../sql-commands.js";
import { NO_ROWS, redirectCatalog, withoutPrivate } from "./catalog.js";
import { ClassicColumns } from "./classic-columns.js";
import { DeepPlans } from "./deep-plans.js";
import { keepFrames } from "./names.js";
import { Reads } from "./reads.js";
import { redirectCommand } from "./writes.js";

type Execute = Request & { kind: "execute" };
type Send = (plan: Wire.Plan) => Promise<void>;

/** Any other command may leave something in Spark's session that a copy of the session would not have. */
const PLAIN_COMMANDS = new Set("writeOperation writeOperationV2 mergeIntoTableCommand createDataframeView".split(" "));
/** An option of a query whose foreachBatch only hands each batch to the job's own Python. */
const IS_RELAYED = "sparkin.relayed";
const LISTS_TABLES = /^\s*SHOW\s+(TABLES?|VIEWS)\b/i;

/** One client's session on Spark. */
export class Forwarder {
  readonly #session: ClientSession;
  readonly #relay: SparkRelay;
  readonly #reads: Reads;
  readonly #rewriter: Rewriter;
  readonly #classicColumns = new ClassicColumns(async () => {
    const getOption = { keys: ["spark.sql.analyzer.failAmbiguousSelfJoin"] };
    return (await this.#relay.config({ getOption })).pairs?.[0]?.value !== "false";
  });
  readonly #deepPlans: DeepPlans;
  readonly #uploads = new Map<Uint8Array, Promise<void>>();
  #revision: number | undefined;

  constructor(session: ClientSession, relay: SparkRelay) {
    this.#session = session;
    this.#relay = relay;
    this.#reads = new Reads(relay);
    this.#rewriter = new Rewriter(this.#reads);
    this.#deepPlans = new DeepPlans(session.connection, (request, signal) => this.#answer(request, signal));
  }

  answer(request: Request, signal: AbortSignal | undefined): Promise<Reply> {
    const answer = (whole: Request) => this.#deepPlans.answer(whole, signal);
    return this.#session.classic ? this.#classicColumns.answer(request, answer) : answer(request);
  }

  async #answer(request: Request, signal: AbortSignal | undefined): Promise<Reply> {
    const { revision } = this.#session.connection;
    // Names may mean something else after a change.
    if (revision !== this.#revision) this.#rewriter.forget();
    this.#revision = revision;
    await this.#uploadArtifacts();
    if (request.kind === "config") return { kind: "config", response: await this.#relay.config(request.operation) };
    if (request.kind === "execute") return this.#execute(request, signal);
    if (request.analysis.persist) await this.#relay.expectCaching();
    const analysis = await this.#redirected("AnalyzePlanRequest", request.analysis);
    const response = await this.#relay.analyze(analysis, signal);
    // It asks only whether the frame is sound, and the client would spend long on the schema of a wide one.
    const isCheck = analysis.clientType === "sparkin/check";
    return { kind: "analyze", response: isCheck ? { schema: { schema: { struct: {} } } } : response };
  }

  async #execute({ plan, onLive }: Execute, signal: AbortSignal | undefined): Promise<Reply> {
    const responses: Wire.ExecutePlanResponse[] = [];
    const send: Send = (redirected) =>
      this.#relay.execute(redirected, signal, (response) => {
        if (onLive && (response.executionProgress ?? response.streamingQueryListenerEventsResult)) onLive(response);
        else responses.push(response);
      });
    const { command, root } = plan;
    const reply = { kind: "execute", responses } as const;
    if (!command && !root?.catalog) return send(await this.#redirected("Plan", plan)).then(() => reply);
    try {
      if (command?.sqlCommand) return await this.#statement(command.sqlCommand, send, responses);
      if (command) await this.#command(command, send);
      else await redirectCatalog(root?.catalog ?? {}, this.#relay, (relation) => send({ root: relation }));
    } finally {
      this.#rewriter.forget();
    }
    const checkpoint = command?.checkpointCommand;
    return checkpoint ? { ...reply, responses: responses.map((one) => this.#renamed(one, checkpoint)) } : reply;
  }

  async #statement(command: Wire.SqlCommand, send: Send, responses: Wire.ExecutePlanResponse[]): Promise<Reply> {
    const written = relationIn(command);
    this.#reads.instead(written);
    const { root, ...frames } = written.withRelations ?? {};
    const relation = root
      ? { ...written, withRelations: { ...(await this.#redirected("WithRelations", frames)), root } }
      : written;
    const sql = this.#reads.bound(sqlIn(relation));
    const { query: text = "" } = sql;
    const [, listed] = LISTS_TABLES.exec(text) ?? [];
    if (listed) await this.#relay.enterScratch();
    await this.#relay.redirect(text, (spelt) => {
      const input = withSql(relation, { ...sql, query: keepFrames(spelt, this.#reads.frames) });
      return send({ command: { sqlCommand: withRelation(command, input) } });
    });
    if (!responses.some(({ sqlCommandResult }) => sqlCommandResult))
      responses.push({ sqlCommandResult: { relation: NO_ROWS } });
    return withResult({ kind: "execute", responses }, (result) => {
      if (isQueryResult(result)) return written;
      return listed ? withoutPrivate(result, /^views$/i.test(listed) ? "viewName" : "tableName") : result;
    });
  }

  async #command(written: Wire.Command, send: Send): Promise<void> {
    const relay = this.#relay;
    const stream = written.writeStreamOperationStart;
    const runsInside = stream?.foreachBatch !== undefined && stream.options?.[IS_RELAYED] === undefined;
    if (runsInside && !relay.realWrites) {
      if (relay.onCluster || this.#session.connection.now !== undefined || relay.hiddenNames().length > 0) {
        throw new SparkinError(
          "foreachBatch runs inside Spark, where sparkin cannot redirect its tables or fix its clock: test its function as a job of its own",
        );
      }
    }
    const removal = written.removeCachedRemoteRelationCommand?.relation;
    const command = removal
      ? { removeCachedRemoteRelationCommand: { relation: this.#reads.checkpoint(removal) } }
      : await this.#redirected("Command", written);
    if (!PLAIN_COMMANDS.has(chosen("Command", command) ?? "")) await this.#ownCode();
    // These make tables and views where sparkin cannot see.
    const isNamed = stream?.format?.toLowerCase() === "memory" && !isPrivateName(stream.queryName);
    if (runsInside || isNamed) await relay.enterScratch();
    await redirectCommand(command, relay, (redirected) => send({ command: redirected }));
  }

  #renamed(response: Wire.ExecutePlanResponse, command: Wire.CheckpointCommand): Wire.ExecutePlanResponse {
    const real = response.checkpointCommandResult?.relation?.relationId;
    if (real === undefined) return response;
    const relationId = checkpointId(command);
    this.#reads.checkpoints.set(relationId, real);
    return { ...response, checkpointCommandResult: { relation: { relationId } } };
  }

  async #redirected<Message extends object>(typeName: string, message: Message): Promise<Message> {
    const redirected = await this.#rewriter.message(typeName, message);
    if (this.#reads.bringsCode) await this.#ownCode();
    return redirected;
  }

  #ownCode(): Promise<void> {
    return this.#relay.ownCode(this.#session.python);
  }

  async #uploadArtifacts(): Promise<void> {
    for (const [name, bytes] of this.#session.artifacts) {
      const earlier = this.#uploads.get(bytes);
      const upload = earlier ?? this.#relay.addArtifact(name, bytes);
      // Spark's error is for one request only.
      if (!earlier)
        this.#uploads.set(
          bytes,
          upload.catch(() => undefined),
        );
      await upload;
    }
  }
}
