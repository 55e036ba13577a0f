import type { Span, SqlError } from "../errors.js";

/** A statement ready for an engine, which knows where its parts came from. */
export interface Query {
  readonly text: string;
  /** The file, line, text and caret for a span of `text`, or for the whole statement. */
  readonly place?: (span: Span | undefined) => string | undefined;
}

/** In brackets, on terms that a closing comment cannot swallow. */
export const subquery = (query: Query): string => `(${query.text}\n)`;

/** A query whose text holds that of others. An error inside one of them is placed by that one. */
export function around(outer: Query, ...inner: readonly Query[]): Query {
  const place = (span: Span | undefined): string | undefined => {
    if (span === undefined) return (outer.place ?? inner[0]?.place)?.(undefined);
    for (const query of inner) {
      const at = outer.text.lastIndexOf(query.text, span.start);
      if (at < 0 || span.end > at + query.text.length) continue;
      const found = query.place?.({ start: span.start - at, end: span.end - at });
      if (found !== undefined) return found;
    }
    return outer.place?.(span);
  };
  return { text: outer.text, place };
}

const ownMessages = new WeakMap<Error, string>();

/** Adds lines that say where the error arose. Only the first call for an error counts. */
export function addPlace(error: Error, place: string | undefined): void {
  if (place === undefined || ownMessages.has(error)) return;
  ownMessages.set(error, error.message);
  error.message = `${error.message}\n\n${place}`;
}

export const placeSqlError = (error: SqlError, query: Query | undefined): void =>
  addPlace(error, query?.place?.(error.span));

/** What the error itself says, without the user's own SQL that its place quotes. */
export const ownMessage = (error: Error): string => ownMessages.get(error) ?? error.message;
