import { NeedsSpark } from "../../errors.js";
import type { PythonFunction, PythonOutcome, PythonRequest } from "../../logical/python.js";
import { readStream } from "../../protocol/arrow-read.js";
import { writeRows } from "../../protocol/arrow-write.js";
import { nullabilityOf, typeOf } from "../../protocol/wire-types.js";
import { type DataType, type Field, holdsType, structOf, typeText } from "../../types/data-types.js";
import { fromExactJson, toExactJson } from "../../types/exact-json.js";
import { fitsNullability, hasForbiddenNull, type Nullability } from "../../types/nullability.js";
import { schemaJson } from "../../types/schema-json.js";
import type { Row, Value } from "../../types/values.js";
import { EVAL_TYPES, type EvalType } from "./eval-types.js";
import { checkEmptyPartition, type Partition, type Runner, tryBatches, tryCalls } from "./trials.js";
import { runTasks } from "./worker.js";

/**
 * How the arguments of a function on whole frames stand: the keys, a flag, and then the columns of each frame. The flag
 * is false in the rows of a second frame, and in the row that stands for an empty partition.
 */
export interface Layout {
  readonly keys: number;
  readonly frames: readonly (readonly string[])[];
}

/** What it takes to run a function, beyond what an engine knows of it. */
export interface Recipe {
  readonly python: () => Promise<string>;
  readonly pythonVersion: string;
  readonly session: string;
  /** Those of one result, or of one row of a frame. */
  readonly type: DataType;
  readonly nullability: Nullability;
  readonly layout: Layout | undefined;
}

const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString("base64");

const isExotic = ({ kind }: DataType): boolean => /^(other|calendarInterval|yearMonthInterval)$/.test(kind);

const hasNamesakes = (type: DataType): boolean =>
  type.kind === "struct" && new Set(type.fields.map(({ name }) => name)).size < type.fields.length;

/** One request to a function. It hands the worker what the JVM would, and checks what the JVM would check. */
class Evaluation {
  private readonly kind: EvalType;
  private readonly columns: Field[];
  private readonly layout: Layout;

  constructor(
    private readonly udf: PythonFunction,
    private readonly recipe: Recipe,
    private readonly request: PythonRequest,
  ) {
    this.kind = EVAL_TYPES[udf.evalType] as EvalType;
    this.columns = request.inputs.map((type, i) => ({ name: `_${i}`, type }));
    this.layout = recipe.layout ?? { keys: 0, frames: [] };
  }

  private readonly refuse = (which: string): never => {
    throw new NeedsSpark(`the UDF ${this.udf.name}, which ${which},`);
  };

  outcomes(): Promise<PythonOutcome[]> {
    this.checkTypes();
    const { shape } = this.kind;
    if (shape === "row") return this.ofRows();
    if (shape === "batch") return this.ofBatches();
    if (shape === "partition") return this.ofPartitions();
    return shape === "aggregate" ? this.ofAggregate() : this.ofGroups();
  }

  private checkTypes(): void {
    const { inputs, zone } = this.request;
    const holds = (test: (type: DataType) => boolean): boolean =>
      [...inputs, this.recipe.type].some((type) => holdsType(type, test));
    if (holds(isExotic)) this.refuse("takes or gives a variant or an interval of months");
    if (this.kind.shape === "row") return;
    if (inputs.length === 0) this.refuse("has no arguments");
    if (holds(hasNamesakes) || this.layout.frames.some((names) => new Set(names).size < names.length))
      this.refuse("takes or gives two fields of one name");
    if (this.kind.seesArrow && zone !== "UTC" && holds(({ kind }) => kind === "timestamp"))
      this.refuse("sees Arrow's timestamps outside UTC");
  }

  private runner<Unit, Result>(
    send: (unit: Unit) => unknown,
    receive: (value: unknown) => Result,
    offsets = [...this.columns.keys()],
  ): Runner<Unit, Result> {
    const { udf, recipe, request } = this;
    const chain = [...request.before, udf];
    return async (tasks) => {
      const message = {
        session: recipe.session,
        pythonVersion: recipe.pythonVersion,
        evalType: udf.evalType,
        functions: chain.map(({ pickled }) => base64(pickled)),
        keywords: this.kind.shape === "row" || !recipe.layout ? offsets.map((i) => chain[0]?.keywords[i] ?? null) : [],
        offsets,
        inputs: schemaJson(structOf(this.columns)),
        zone: request.zone,
        tasks: tasks.map((units) => units.map(send)),
      };
      const results = await runTasks(await recipe.python(), udf.name, message, request.signal);
      return results.map((units) => units.map((unit) => ("value" in unit ? receive(unit.value) : unit)));
    };
  }

  /** Spark takes the declaration's word for it, and then gives zeros or fails. */
  private checked(value: Value): Value {
    const { type, nullability } = this.recipe;
    return hasForbiddenNull(value, type, nullability) ? this.refuse("gives a null where its type allows none") : value;
  }

  /** The values of the one column of the worker's Arrow stream. */
  private readonly valuesIn = (stream: unknown): { values: Value[] } => {
    if (stream === "") return { values: [] };
    const { schema, rows } = readStream(Buffer.from(stream as string, "base64"));
    const actual = schema.struct?.fields?.[0]?.dataType;
    const { shape } = this.kind;
    const isChecked = shape === "batch" || shape === "partition";
    if (
      typeText(typeOf(actual)) !== typeText(this.recipe.type) ||
      (isChecked && !fitsNullability(nullabilityOf(actual), this.recipe.nullability, shape === "batch"))
    )
      this.refuse("gives Arrow data of another type or nullability than it declares");
    return { values: rows.map(([value = null]) => this.checked(value)) };
  };

  private stream(columns: readonly Field[], rows: readonly Row[], asStruct = false): string {
    const wrapped = { columns: [{ name: "struct", type: structOf(columns) }], rows: rows.map((row) => [row]) };
    return base64(writeRows(asStruct ? wrapped : { columns, rows }));
  }

  private ofRows(): Promise<PythonOutcome[]> {
    const receive = (json: unknown) => ({ value: this.checked(fromExactJson(json, this.recipe.type)) });
    return tryCalls(this.request.calls, this.runner<Row, { value: Value }>(toExactJson, receive), this.refuse);
  }

  private async ofBatches(): Promise<PythonOutcome[]> {
    const send = (batches: Partition) => batches.map((rows) => this.stream(this.columns, rows));
    const outcomes = await tryBatches(this.request.calls, true, this.runner(send, this.valuesIn), this.refuse);
    return outcomes.map((outcome) => ("value" in outcome ? { value: (outcome.value as Row)[0] ?? null } : outcome));
  }

  private ofAggregate(): Promise<PythonOutcome[]> {
    const { calls } = this.request;
    // Spark then gives no row at all.
    if (calls.some((rows) => rows.length === 0)) this.refuse("aggregates no rows");
    const send = (rows: Row) => [this.stream(this.columns, rows as Row[])];
    const receive = (stream: unknown) => ({ value: this.valuesIn(stream).values[0] ?? null });
    return tryCalls(calls, this.runner(send, receive), this.refuse);
  }

  /** The keys and the columns of one frame, and a way to pick them from a row of arguments. */
  private frame(index: number): { columns: Field[]; pick(row: Row): Row } {
    const { keys, frames } = this.layout;
    const names = frames[index] ?? [];
    const start = keys + 1 + frames.slice(0, index).flat().length;
    const pick = <T>(all: readonly T[]): T[] => [...all.slice(0, keys), ...all.slice(start, start + names.length)];
    return { columns: pick(this.columns).map(({ name, type }, i) => ({ name: names[i - keys] ?? name, type })), pick };
  }

  private async ofPartitions(): Promise<PythonOutcome[]> {
    const { columns, pick } = this.frame(0);
    const send = (batches: Partition) => batches.map((rows) => this.stream(columns, rows.map(pick), true));
    const run = this.runner(send, this.valuesIn, [0]);
    await checkEmptyPartition(run, this.refuse);
    const rows = this.request.calls.filter(([isReal]) => isReal);
    const outcomes = rows.length > 0 ? (await tryBatches(rows, false, run, this.refuse)).reverse() : [];
    return this.request.calls.map(([isReal]) => (isReal ? (outcomes.pop() as PythonOutcome) : { value: [] }));
  }

  private async ofGroups(): Promise<PythonOutcome[]> {
    const { keys } = this.layout;
    const frames = this.layout.frames.map((_, i) => this.frame(i));
    const asStruct = this.kind.shape === "group" && this.kind.seesArrow;
    const send = (group: Row) =>
      frames.map(({ columns, pick }, i) => {
        const rows = (group as Row[]).filter((row) => row[keys] === (i === 0));
        return this.stream(columns, rows.map(pick), asStruct);
      });
    // PandasGroupUtils.resolveArgOffsets
    const offsets = frames.flatMap(({ columns }) => [columns.length + 1, keys, ...columns.keys()]);
    const run = this.runner(send, (stream) => ({ value: this.valuesIn(stream).values }), offsets);
    const groups = this.request.calls.filter((rows) => rows.length > 0);
    const outcomes = (await tryCalls(groups, run, this.refuse)).reverse();
    return this.request.calls.map((rows) => (rows.length > 0 ? (outcomes.pop() as PythonOutcome) : { value: [] }));
  }
}

export const evaluate = (udf: PythonFunction, recipe: Recipe, request: PythonRequest): Promise<PythonOutcome[]> =>
  new Evaluation(udf, recipe, request).outcomes();
