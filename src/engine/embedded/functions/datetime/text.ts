import { MICROS_PER_SECOND } from "../../../../types/calendar.js";
import {
  BIGINT,
  DATE,
  type DataType,
  isNumeric,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
} from "../../../../types/data-types.js";
import { type Expr, isFoldable } from "../../expressions/expression.js";
import { raise, refuse } from "../../expressions/failures.js";
import { constant, lazy, strict, valuesAre } from "../../expressions/operations.js";
import * as p from "../../expressions/parameters.js";
import { tentatively } from "../../expressions/tentative.js";
import { checkArity, coerce, take, withDefaults } from "../arguments.js";
import { cast } from "../cast/cast.js";
import type { Call, ScalarFunction } from "../definition.js";
import { checkedTimestamp } from "./calendar-math.js";
import { compilePattern } from "./pattern/pattern.js";
import { prepared } from "./prepared.js";

const DEFAULT_PATTERN = "yyyy-MM-dd HH:mm:ss";
const MOMENT = p.oneOf(p.string, p.date, p.timestamp, p.timestampNtz);

const withDefaultPattern = (call: Call): Call => withDefaults(call, 1, constant(STRING, DEFAULT_PATTERN));
const showDefaultPattern = ([value, pattern = DEFAULT_PATTERN]: readonly string[], { name }: Call): string =>
  `${name}(${value ?? "current_timestamp()"}, ${pattern})`;

function format(call: Call, instant: Expr<bigint>, pattern: Expr<string>): Expr {
  return prepared(STRING, instant, pattern, (text) => {
    const write = compilePattern(text).formatter();
    return (micros) => write(checkedTimestamp(micros), call.context.zone);
  });
}

/** Only text is read by the pattern. Any other moment keeps its microseconds, whatever `type` is. */
function parse(call: Call, moment: Expr, pattern: Expr<string>, type: DataType, failing: boolean): Expr {
  const { context } = call;
  if (isNumeric(moment.type)) refuse(`${call.name} of a number with a pattern`);
  if (moment.type.kind !== "string") {
    const micros = moment.type.kind === "date" ? cast(moment, TIMESTAMP, context) : moment;
    return lazy(type, [micros, pattern], ([read]) => read());
  }
  const isLocal = type.kind === "timestamp_ntz";
  return prepared(type, valuesAre<string>(moment), pattern, (spec) => {
    const parser = () => compilePattern(spec).parser(isLocal);
    // For a pattern that varies, ToTimestamp's compiled code forgets that there is no zone, and has other errors.
    const read = isLocal && !isFoldable(pattern) ? tentatively(parser) : parser();
    return (text) => {
      const time = read(text);
      if (time) return isLocal ? time.local : (time.zone ?? context.zone).toInstant(time.local);
      return failing ? raise("CANNOT_PARSE_TIMESTAMP", `'${text}' is not a time of the pattern '${spec}'.`) : null;
    };
  });
}

function conversion(name: string, type: DataType, examples: readonly string[]): ScalarFunction {
  const convert = (call: Call): Expr => {
    checkArity(call, 1, 2);
    const [first, second] = call.args as [Expr, Expr?];
    const failing = call.context.ansi && !name.startsWith("try_");
    const mode = failing ? "ansi" : "legacy";
    const moment = type === TIMESTAMP && isNumeric(first.type) ? first : coerce(call, first, MOMENT);
    if (!second) return cast(moment, type, call.context, mode);
    const parsed = parse(call, moment, coerce(call, second, p.string), type === DATE ? TIMESTAMP : type, failing);
    return cast(parsed, type, call.context, mode);
  };
  return {
    kind: "scalar",
    names: [name],
    examples: examples.map((args) => `${name}(${args})`),
    neverConstant: true,
    resolve: convert,
  };
}

function unixTimestamp(call: Call): Expr {
  const [moment, pattern] = take(withDefaultPattern(call), p.uncast(MOMENT), p.uncast(p.string));
  const micros = valuesAre<bigint>(parse(call, moment, pattern, TIMESTAMP, call.context.ansi));
  return strict(BIGINT, [micros], (value) => value / MICROS_PER_SECOND);
}

export const TEXT_CONVERSIONS: readonly ScalarFunction[] = [
  {
    kind: "scalar",
    names: ["date_format"],
    examples: [
      "date_format(TIMESTAMP'2024-03-10 15:04:05.678', 'yyyy-MM-dd HH:mm:ss.SSS XXX')",
      "date_format(DATE'2024-09-01', 'EEEE d MMMM yy, QQQ, D')",
      "date_format('2024-01-07 00:30:00', 'h:mm a, E MMM, k K, G')",
      "date_format(DATE'2024-09-01', 'YYYY-ww')",
    ],
    resolve: (call) => format(call, ...take(call, p.timestamp, p.string)),
  },
  {
    kind: "scalar",
    names: ["from_unixtime"],
    examples: ["from_unixtime(1710054000)", "from_unixtime('-1', 'dd/MM/yyyy HH')"],
    resolve(call) {
      const [seconds, pattern] = take(withDefaultPattern(call), p.bigint, p.string);
      return format(
        call,
        strict(TIMESTAMP, [seconds], (value) => checkedTimestamp(value * MICROS_PER_SECOND)),
        pattern,
      );
    },
    display: showDefaultPattern,
  },
  conversion("to_date", DATE, ["'2024-02-29 10:00'", "'29/02/2024', 'dd/MM/yyyy'", "'20230229', 'yyyyMMdd'"]),
  conversion("try_to_date", DATE, ["'2024-02-30'", "'3 mar 24', 'd MMM yy'"]),
  conversion("to_timestamp", TIMESTAMP, [
    "'2024-03-10 02:30:00'",
    "1.5",
    "'2024-01-02 03:04:05.6+01:00', 'yyyy-MM-dd HH:mm:ss.SSSXXX'",
    "'1/2/2024 12:05 AM', 'M/d/yyyy hh:mm a'",
    "DATE'2024-01-02', 'yyyy'",
  ]),
  conversion("try_to_timestamp", TIMESTAMP, ["'noon'", "'2024-366', 'yyyy-DDD'", "'2024-01-02', 'yyyy-MM-dd[ HH:mm]'"]),
  conversion("to_timestamp_ltz", TIMESTAMP, ["'2024-11-03 01:30:00'", "'2024', 'yyyy'"]),
  conversion("to_timestamp_ntz", TIMESTAMP_NTZ, ["'2024-03-10 02:30:00'", "'2024-03-10 02+05', 'yyyy-MM-dd HHX'"]),
  {
    kind: "scalar",
    names: ["unix_timestamp", "to_unix_timestamp"],
    examples: [
      "unix_timestamp('2024-03-10 02:30:00')",
      "unix_timestamp(TIMESTAMP'1969-12-31 23:59:59.5')",
      "to_unix_timestamp('08.04.2016', 'dd.MM.yyyy')",
      "to_unix_timestamp(DATE'2024-07-01')",
    ],
    resolve(call) {
      const ofNow = call.args.length === 0 && call.name === "unix_timestamp";
      return unixTimestamp(ofNow ? { ...call, args: [call.invoke("current_timestamp")] } : call);
    },
    display: showDefaultPattern,
  },
];
