import * as types from "../../../../types/data-types.js";
import * as p from "../../expressions/parameters.js";
import { take } from "../arguments.js";
import type { ScalarFunction } from "../definition.js";
import { cast } from "./cast.js";

const castTo = (type: types.DataType, ...values: string[]): ScalarFunction => ({
  kind: "scalar",
  names: [type.kind],
  examples: values.map((value) => `${type.kind}(${value})`),
  resolve: (call) => cast(take(call, p.any)[0], type, call.context),
  display: ([value]) => value,
});

const NUMBERS = ["' 12 '", "'1.5'", "-300.75", "1E10", "true", "TIMESTAMP'1970-01-01 00:01:00.5'", "INTERVAL 3 DAY"];

/** The functions that are named after the type they cast to. */
export const CAST_FUNCTIONS: readonly ScalarFunction[] = [
  ...[types.TINYINT, types.SMALLINT, types.INT, types.BIGINT, types.FLOAT, types.DOUBLE, types.decimal(10, 0)].map(
    (type) => castTo(type, ...NUMBERS),
  ),
  castTo(types.BOOLEAN, "' Yes'", "0.0", "2"),
  castTo(types.STRING, "2E23", "0.1F", "0.00000001", "array(1, NULL)", "map('a', named_struct('b', 1.5))", "X'C3A9'"),
  castTo(types.BINARY, "'é'", "258S"),
  castTo(types.DATE, "'2024-2-29T1'", "'2023-02-29'", "TIMESTAMP'2024-02-29 23:59:59'"),
  castTo(types.TIMESTAMP, "'2024-02-29 1:2:3.1234567 +1:00'", "'2024'", "1.5", "1.5D", "DATE'2024-02-29'"),
];
