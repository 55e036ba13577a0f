import { NeedsSpark, PredictedError, type Span, SqlError } from "../../../errors.js";

/** Fails as Spark is known to, under Spark's full condition name. `verbatim` are texts that Spark's message holds. */
export function raise(condition: string, detail: string, ...verbatim: string[]): never {
  throw new PredictedError(condition, detail, verbatim);
}

/** Declines to answer. `construct` is a noun phrase that "needs Spark" can follow. */
export function refuse(construct: string): never {
  throw new NeedsSpark(construct);
}

/** Gives an error its place, unless something nearer to the cause already has. */
export function placed(error: unknown, span: Span | undefined): unknown {
  if (error instanceof SqlError && span) error.span ??= { start: span.start, end: span.end };
  return error;
}

export function at<T>(span: Span | undefined, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw placed(error, span);
  }
}

/** The refusal for an error that Spark raises or not, depending on how it plans the query. */
export function uncertain(error: unknown): unknown {
  if (!(error instanceof PredictedError)) return error;
  return new NeedsSpark(`an error that Spark may or may not reach (${error.message})`, error.span);
}
