// Streams are read as batches, so each query is followed from its sources up, to find what a stream could not do.
// The rules are those of Spark's UnsupportedOperationChecker.

/** What a stream cannot always do. */
export type Breach = keyof typeof RULES;

/** What a part of a query does. python/sparkin_job/pipeline/operations.py has the same names. */
export type Operation = Breach | "watermark" | "aggregate" | "inner" | "cross";

/** What is known of some rows. It is plain JSON, since Python keeps it with a frame. */
export interface Streaming {
  /** Undefined if that is not known. */
  readonly isStream?: boolean | undefined;
  readonly mayHaveWatermark?: boolean;
  readonly isGrouped?: boolean;
  /** The first thing on the way to them that a stream cannot do. */
  readonly breach?: Breach | undefined;
}

export const BATCH: Streaming = { isStream: false };
export const UNKNOWN: Streaming = { mayHaveWatermark: true };

type Rule = (left: Streaming, right: Streaming) => boolean | undefined;

const onStream: Rule = (input) => input.isStream;
const onRightStream: Rule = (_, right) => right.isStream;
const batchThenStream: Rule = (left, right) => left.isStream === false && right.isStream;
/** With no watermark, a row of one stream could wait for ever for its match in the other. */
const leftOuter: Rule = (left, right) =>
  batchThenStream(left, right) || [left, right].every((side) => side.isStream && !side.mayHaveWatermark);

const RULES = {
  window: onStream,
  distinctAggregate: onStream,
  increasingId: onStream,
  sample: onStream,
  // Groups may be sorted in complete mode.
  sort: (input) => input.isStream && !input.isGrouped,
  union: (left, right) => batchThenStream(left, right) || batchThenStream(right, left),
  intersect: (left, right) => left.isStream || right.isStream,
  except: onRightStream,
  anti: onRightStream,
  semi: leftOuter,
  left: leftOuter,
  right: (left, right) => leftOuter(right, left),
  full: (left, right) => leftOuter(left, right) || leftOuter(right, left),
} satisfies Record<string, Rule>;

const hasRule = (operation: Operation): operation is Breach => operation in RULES;

function applied(operation: Operation | undefined, inputs: readonly Streaming[]): Streaming {
  const [left = UNKNOWN, right = UNKNOWN] = inputs;
  const isStream = inputs.some((input) => input.isStream) || undefined;
  const own = operation && hasRule(operation) && RULES[operation](left, right) ? operation : undefined;
  return {
    isStream: isStream ?? (inputs.every((input) => input.isStream === false) ? false : undefined),
    mayHaveWatermark: operation === "watermark" || inputs.some((input) => input.mayHaveWatermark),
    isGrouped: (operation === "aggregate" && isStream) || inputs.some((input) => input.isGrouped),
    breach: inputs.find((input) => input.breach)?.breach ?? own,
  };
}

/** The first operation takes the inputs, and each of the others takes what the one before it gave. */
export const after = (inputs: readonly Streaming[], [first, ...rest]: readonly Operation[] = []): Streaming =>
  rest.reduce((input, operation) => applied(operation, [input]), applied(first, inputs));
