// The shapes of the messages in protocol.ts. A field at its default value is absent from what Spark sends.

export interface Relation {
  readonly sql?: { readonly query: string };
  readonly catalog?: { readonly dropTempView: { readonly viewName: string } };
  readonly localRelation?: { readonly data?: Uint8Array; readonly schema?: string };
  readonly sample?: {
    readonly input: Relation;
    readonly lowerBound: number;
    readonly upperBound: number;
    readonly seed: number;
  };
  readonly toDf?: { readonly input: Relation; readonly columnNames: readonly string[] };
  readonly project?: {
    readonly input: Relation;
    readonly expressions: readonly { readonly expressionString: { readonly expression: string } }[];
  };
}

export interface Command {
  readonly sqlCommand?: { readonly sql: string };
  readonly createDataframeView?: { readonly input: Relation; readonly name: string; readonly replace: boolean };
  readonly writeOperation?: {
    readonly input: Relation;
    readonly source: string;
    readonly path: string;
    readonly mode: string;
    readonly partitioningColumns: readonly string[];
    readonly options: Readonly<Record<string, string>>;
  };
}

export type Plan = { readonly root: Relation } | { readonly command: Command };

export interface IntervalFields {
  readonly startField?: number;
  readonly endField?: number;
}

/** One key is present. The types without parameters are not listed. */
export interface WireType {
  readonly decimal?: { readonly precision?: number; readonly scale?: number };
  readonly yearMonthInterval?: IntervalFields;
  readonly dayTimeInterval?: IntervalFields;
  readonly array?: { readonly elementType: WireType };
  readonly map?: { readonly keyType: WireType; readonly valueType: WireType };
  readonly struct?: {
    readonly fields?: readonly { readonly name?: string; readonly dataType: WireType; readonly metadata?: string }[];
  };
  readonly udt?: { readonly jvmClass?: string; readonly pythonClass?: string };
  readonly time?: { readonly precision?: number };
  readonly geometry?: { readonly srid?: number };
  readonly geography?: { readonly srid?: number };
}

export interface ExecuteResponse {
  readonly responseId?: string;
  readonly serverSideSessionId?: string;
  readonly schema?: WireType;
  readonly arrowBatch?: { readonly rowCount?: number; readonly data: Uint8Array };
  readonly sqlCommandResult?: { readonly relation?: Relation };
  readonly resultComplete?: object;
}

export interface ConfigResponse {
  readonly serverSideSessionId?: string;
  readonly pairs?: readonly { readonly key: string; readonly value?: string }[];
}

export interface QueryContext {
  readonly objectType?: string;
  readonly startIndex?: number;
  readonly stopIndex?: number;
  readonly fragment?: string;
}

export interface ErrorDetail {
  readonly errorTypeHierarchy?: readonly string[];
  readonly message?: string;
  readonly sparkThrowable?: { readonly errorClass?: string; readonly queryContexts?: readonly QueryContext[] };
}

export const sqlRelation = (query: string): Relation => ({ sql: { query } });

export const renamed = (input: Relation, columnNames: readonly string[]): Relation => ({
  toDf: { input, columnNames },
});

/** Maps each column through SQL. Columns go by position, since their names may repeat. */
export function mapColumns<Column>(
  input: Relation,
  columns: readonly Column[],
  expression: (column: Column, reference: string) => string,
): Relation {
  const names = columns.map((_, index) => `c${index}`);
  const expressions = columns.map((column, index) => ({
    expressionString: { expression: expression(column, `c${index}`) },
  }));
  return { project: { input: renamed(input, names), expressions } };
}
