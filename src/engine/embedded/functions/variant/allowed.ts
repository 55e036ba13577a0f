import type { Expr } from "../../expressions/expression.js";
import { refuse } from "../../expressions/failures.js";
import { holdsVariant } from "../../expressions/variant.js";

// Spark neither compares nor hashes variants, and the engine holds them as strings, so few functions may see one.

const READERS = new Set(
  `: is_variant_null parse_json schema_of_variant to_json to_variant_object try_parse_json try_variant_get
  variant_explode variant_explode_outer variant_get`.split(/\s+/),
);

/** These pass values on without looking inside them. */
const CARRIERS = new Set(
  `[] any_value array array_size cardinality case coalesce collect_list count element_at exists explode explode_outer
  filter first first_value forall get if ifnull inline inline_outer isnotnull isnull lag last last_value lead
  map_entries map_keys map_values named_struct nvl posexplode posexplode_outer size struct transform try_element_at
  typeof`.split(/\s+/),
);

interface Use {
  readonly name: string;
  readonly args: readonly Expr[];
  readonly distinct?: boolean;
}

/** Whether a function that knows nothing of variants is given one. Spark's errors for such a call are not known. */
export const carriesVariant = ({ name, args }: Use): boolean =>
  args.some((arg) => holdsVariant(arg.type)) && !READERS.has(name);

export function checkVariantUse(use: Use): void {
  if (carriesVariant(use) && (use.distinct || !CARRIERS.has(use.name)))
    refuse(`${use.name}${use.distinct ? " with DISTINCT" : ""} on a variant`);
}
