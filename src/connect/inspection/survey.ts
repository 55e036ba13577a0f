import { SparkError } from "../../errors.js";
import { editAt } from "../../logical/places.js";
import type { Wire } from "../../protocol/messages.js";
import { fieldsOf } from "../../protocol/wire-types.js";
import type { Connection } from "../../session/connection.js";
import type { Inspection } from "../../session/instruments.js";
import { isPrivateName } from "../../sql/names.js";
import type { Field } from "../../types/data-types.js";
import type { Answer } from "../meaning/own-requests.js";
import type { Request } from "../requests.js";
import { contentsOf, framesIn } from "../rewriter.js";
import { askAboutFrames, type NotedFrame, noteFrame, noteStream } from "./coverage/frame-meter.js";
import { findFramePoints } from "./coverage/frame-points.js";
import type { CountPlan } from "./coverage/probes.js";
import type { FramePoints } from "./coverage/term-points.js";
import { Frame } from "./frame.js";
import type { PlanChange } from "./mutation/change.js";
import { changesOf } from "./mutation/changes.js";
import { lookForRows } from "./mutation/telltales.js";
import type { PythonFiles } from "./python/files.js";

interface Surveyed {
  readonly inputs: readonly Wire.Relation[];
  readonly isStream: boolean;
  readonly points: FramePoints;
  readonly noted: NotedFrame | undefined;
  readonly changes: readonly PlanChange[];
  /** The session's revision when it was last asked about. */
  readAt?: number;
}

const inputsOf = ({ merge, ...step }: Frame["step"]): Wire.Relation[] => {
  if (merge) return merge.sourceTablePlan ? [merge.sourceTablePlan] : [];
  const { root, references = [] } = step.withRelations ?? {};
  return [...contentsOf(root ?? step).inputs, ...references];
};

async function fieldsFor(root: Wire.Relation, send: Answer): Promise<Field[]> {
  try {
    const reply = await send({
      kind: "analyze",
      analysis: { clientType: "sparkin/columns", schema: { plan: { root } } },
    });
    return reply.kind === "analyze" ? fieldsOf(reply.response.schema?.schema ?? {}) : [];
  } catch (error) {
    if (error instanceof SparkError) return [];
    throw error;
  }
}

/** Follows a job's frames: it notes each one's branches and mutants as it is made, and measures it when it is first read. */
export class Survey {
  readonly #frames = new WeakMap<Wire.Relation, Surveyed>();

  constructor(
    private readonly connection: Connection,
    private readonly inspection: Inspection,
    private readonly files: PythonFiles,
    readonly count: CountPlan,
  ) {}

  get isWanted(): boolean {
    const { findings, onMutant, lookout } = this.inspection;
    return (findings ?? onMutant ?? lookout) !== undefined;
  }

  /** Gives the frames that the request names. */
  async note(request: Request, send: Answer): Promise<Wire.Relation[]> {
    const merge = request.kind === "execute" ? request.plan.command?.mergeIntoTableCommand : undefined;
    const roots: Frame["step"][] = merge ? [{ merge }] : framesIn(request);
    // With a stack of its own, since a plan may be thousands deep.
    for (const pending = [...roots]; pending.length > 0; ) {
      const step = pending.pop() ?? {};
      if (this.#frames.has(step)) continue;
      const inputs = inputsOf(step);
      const unknown = inputs.filter((input) => !this.#frames.has(input));
      if (unknown.length > 0) pending.push(step, ...unknown);
      else this.#frames.set(step, await this.#survey(step, inputs, send));
    }
    return roots;
  }

  /** Call it just before a request that runs frames, writes them or makes a view of one. */
  async read(request: Request, send: Answer): Promise<void> {
    const { findings, lookout } = this.inspection;
    const { revision } = this.connection;
    const read: Surveyed[] = [];
    const pending = await this.note(request, send);
    for (const step of pending) {
      const frame = this.#frames.get(step);
      if (frame === undefined || (frame.readAt !== undefined && (!lookout || frame.readAt === revision))) continue;
      // Its rows may be others by now, and a mutant is ruled out only if none of them would ever tell.
      frame.readAt = revision;
      read.push(frame);
      pending.push(...frame.inputs);
    }
    for (const { changes } of read) this.#tell(changes, true);
    const noted = read.flatMap(({ noted }) => noted ?? []);
    if (findings) await askAboutFrames(findings, noted, this.connection, this.count);
    const view = request.kind === "execute" ? request.plan.command?.createDataframeView?.name : undefined;
    // A view of the job's own is read later, when its tables may hold other rows.
    const isFinal = view === undefined || isPrivateName(view);
    if (lookout) await lookForRows(lookout, read, isFinal, this.connection, this.count);
  }

  async #survey(step: Frame["step"], inputs: readonly Wire.Relation[], send: Answer): Promise<Surveyed> {
    const { findings, onMutant, lookout } = this.inspection;
    const frame = new Frame(step, this.files);
    const isStream = step.read?.isStreaming === true || inputs.some((input) => this.#frames.get(input)?.isStream);
    const points = findFramePoints(frame, step.fillNa && frame.site ? await fieldsFor(step, send) : []);
    if (findings && isStream) noteStream(findings, points);
    const changes = onMutant || lookout ? changesOf(frame) : [];
    this.#tell(changes, false);
    return {
      inputs,
      isStream,
      points,
      noted: findings && !isStream ? noteFrame(findings, points) : undefined,
      changes,
    };
  }

  #tell(changes: readonly PlanChange[], isReached: boolean): void {
    for (const { place, replacement, mutator, wanted, wantedCell } of changes)
      this.inspection.onMutant?.(
        { ...editAt(place, replacement), file: place.file, mutator, wanted, wantedCell },
        isReached,
      );
  }
}
