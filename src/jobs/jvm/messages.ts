import type { Parameter } from "../../session/parameters.js";

// What sparkin and jvm/classic say to each other.

export type TypeNode =
  | { readonly kind: "named" | "other"; readonly name: string }
  | { readonly kind: "array"; readonly element: TypeNode }
  | { readonly kind: "map"; readonly key: TypeNode; readonly value: TypeNode }
  | { readonly kind: "struct"; readonly fields: readonly FieldNode[] };

export interface FieldNode {
  readonly name: string;
  readonly type: TypeNode;
}

/** A frame's rows, in a file of Arrow's. */
export interface RowsFile {
  readonly file: string;
  readonly columns: readonly FieldNode[];
}

/** A table or view that the job made, changed or dropped. */
export interface Change {
  readonly parts: readonly string[];
  readonly isTemporary: boolean;
  /** It is new, or was made anew. */
  readonly isReplaced?: boolean;
  /** A data source, or "view". */
  readonly format?: string;
  /** Set if it was made at a path. */
  readonly location?: string;
  readonly partitionedBy?: readonly string[];
  /** There are none if it was dropped. */
  readonly rows?: RowsFile;
  /** Why a view has no rows. */
  readonly failure?: string;
}

/** An exception, or one of its causes. */
export interface Link {
  readonly class: string;
  readonly message: string | null;
  readonly isLinkage: boolean;
  /** Only the jar's own. */
  readonly frames: readonly string[];
}

export interface Outcome {
  readonly kind: "finished";
  /** Why the job cannot be judged. */
  readonly problem?: string;
  readonly error?: readonly Link[];
  /** A class that the jar names, and this Scala lacks. */
  readonly strangeScala?: string | null;
  readonly exitStatus?: number;
  readonly result?: RowsFile;
  /** The class of a value that makes no result. */
  readonly returned?: string;
  /** The views that Python asked for, by name. */
  readonly views?: Readonly<Record<string, RowsFile>>;
  readonly changes?: Readonly<Record<string, Change>>;
}

/** Where PySpark finds the JVM. */
export interface Gateway {
  readonly kind: "gateway";
  readonly port: number;
  readonly secret: string;
}

export interface PathQuestion {
  readonly kind: "path";
  readonly path: string;
  readonly use: "read" | "write" | "either";
}

export interface DatabaseQuestion {
  readonly kind: "database";
  readonly options: Readonly<Record<string, string>>;
  readonly writes: boolean;
}

export type Question =
  | PathQuestion
  | DatabaseQuestion
  /** Whether a later step may read this temporary view. */
  | { readonly kind: "wanted"; readonly name: string };

export type FromJvm = Question | Gateway | Outcome | { readonly kind: "printed"; readonly bytes: string };

export interface JarParameter extends Pick<Parameter, "name" | "text"> {
  readonly isNull: boolean;
  /** Set if it is a time. */
  readonly micros: string | undefined;
}
