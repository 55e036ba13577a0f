export {};

declare module "../../src/engine/engine.js" {
  interface Nullability {
    readonly nullable: boolean;
    readonly parts: readonly Nullability[];
  }
  interface QueryResult {
    readonly nullability?: readonly Nullability[];
  }
  interface RunOptions {
    readonly withNullability?: boolean;
  }
}
