import { type ServiceError, status } from "@grpc/grpc-js";
import { SparkError, SparkUnavailable } from "../../../errors.js";
import type { Wire } from "../../../protocol/messages.js";
import { decode } from "../../../protocol/protocol.js";
import { setUpFaultIn } from "../../set-up-faults.js";
import type { Address } from "./address.js";
import { locateError } from "./locate-error.js";

/** What a failed call says of the exception behind it. */
export interface ServerException {
  readonly className: string;
  readonly message: string;
  readonly condition: string | undefined;
  readonly errorId: string | undefined;
  readonly classes?: readonly string[] | undefined;
  readonly sqlState?: string | undefined;
}

/** Nothing at the address takes our calls: it is down, or it refuses the token. */
export class NotAnswering extends SparkUnavailable {}

interface Status {
  readonly message?: string;
  readonly details?: readonly { readonly typeUrl: string; readonly value?: Uint8Array }[];
}

export const isCallError = (error: unknown): error is ServiceError =>
  error instanceof Error && "code" in error && "metadata" in error;

function statusOf(error: ServiceError): Status {
  const [bytes] = error.metadata.get("grpc-status-details-bin");
  return bytes instanceof Uint8Array ? decode<Status>("google.rpc.Status", bytes) : {};
}

export function statusDetail<Detail>(error: ServiceError, name: "ErrorInfo" | "RetryInfo"): Detail | undefined {
  const packed = statusOf(error).details?.find(({ typeUrl }) => typeUrl.endsWith(`/google.rpc.${name}`));
  return packed && decode<Detail>(`google.rpc.${name}`, packed.value ?? new Uint8Array());
}

/** Undefined when the call failed on the way, and not inside Spark. */
export function serverException(error: ServiceError): ServerException | undefined {
  const info = statusDetail<{ reason?: string; metadata?: Record<string, string> }>(error, "ErrorInfo");
  if (error.code !== status.INTERNAL || info === undefined) return undefined;
  const { message = error.details } = statusOf(error);
  const { errorClass, errorId, sqlState, classes = "" } = info.metadata ?? {};
  const names = classes.match(/[\w.$]+/g) ?? undefined;
  return { className: info.reason ?? "", message, condition: errorClass, errorId, classes: names, sqlState };
}

export function transportFailure(error: ServiceError, address: Address): SparkUnavailable {
  const where = `Spark at ${address.host}:${address.port}`;
  const said = error.details.replace(/\.? ?Resolution note: ?$/, "").trim();
  const detail = address.token === undefined ? said : said.replaceAll(address.token, "…");
  switch (error.code) {
    case status.UNAUTHENTICATED:
    case status.PERMISSION_DENIED:
      return new NotAnswering(
        address.token === undefined
          ? `${where} wants a token: add /;token=… to the address. (${detail})`
          : `${where} refused the token. (${detail})`,
      );
    case status.INVALID_ARGUMENT:
    case status.NOT_FOUND:
    case status.FAILED_PRECONDITION:
      return new NotAnswering(`${where} turned the session away: ${detail}`);
    case status.DEADLINE_EXCEEDED:
      return new SparkUnavailable(`${where} did not answer in time.`);
    case status.UNIMPLEMENTED:
      return new NotAnswering(`${address.host}:${address.port} is not a Spark Connect server. (${detail})`);
    case status.UNKNOWN:
    case status.RESOURCE_EXHAUSTED:
      return new SparkUnavailable(`${where} could not finish the request: ${detail || "it gave no reason"}`);
    default:
      return new NotAnswering(`${where} cannot be reached, or the connection was lost.${tlsHint(detail)} (${detail})`);
  }
}

function tlsHint(detail: string): string {
  if (/certificate/i.test(detail))
    return " To trust its certificate, name the CA's file in GRPC_DEFAULT_SSL_ROOTS_FILE_PATH.";
  return /wrong version number|packet length too long/i.test(detail) ? " It does not seem to speak TLS." : "";
}

// These say nothing about the statement, so they must never satisfy a scenario that expects it to fail.
const LOST_CONDITION = /^(INVALID_HANDLE|INVALID_CURSOR|OPERATION_CANCELED|SPARK_JOB_CANCELLED|UNABLE_TO_ACQUIRE_MEM)/;
const LOST_MESSAGE =
  /stopped SparkContext|SparkContext (was|has been) shut ?down|java\.lang\.OutOfMemoryError|ExecutorLostFailure|No space left on device/;

/** `chain` is the exception and its causes in full, where the server keeps them; `sql` is the text that was sent. */
export function sparkFailure(
  exception: ServerException,
  chain: readonly Wire.FetchErrorDetailsResponse.Error[],
  sql: string | undefined,
): SparkError | SparkUnavailable {
  const full = withoutStack(chain[0]?.message ?? exception.message) || exception.className;
  const [, named, detail = full] = /^\[([A-Z][A-Z\d_.]*)\] (.*)$/s.exec(full) ?? [];
  const causes = chain.slice(1).map((cause) => withoutStack(cause.message ?? ""));
  const news = causes.filter((cause, index) => ![full, ...causes.slice(0, index)].some((m) => m.includes(cause)));
  const message = [withoutContext(detail), ...news.map((cause) => `Caused by: ${withoutContext(cause)}`)].join("\n");
  const condition = named ?? (exception.condition?.startsWith("_LEGACY") ? undefined : exception.condition);
  if (
    LOST_CONDITION.test(condition ?? "") ||
    (/SparkException|IllegalState/.test(exception.className) && LOST_MESSAGE.test(message))
  ) {
    return new SparkUnavailable(`Spark lost the session or its work: ${full}`);
  }
  const fault = setUpFaultIn(`[${condition}] ${message}`);
  if (fault !== undefined) return new SparkUnavailable(`${fault}\n\n${full}`);
  const error = new SparkError(condition, message, sql === undefined ? undefined : locateError(full, chain, sql));
  error.unparsed = /^org\.apache\.spark\..*ParseException$/.test(exception.className);
  error.thrown = {
    classes: exception.classes ?? [exception.className],
    sqlState: exception.sqlState,
    message: [full, ...news.map((cause) => `Caused by: ${cause}`)].join("\n"),
    condition: exception.condition,
    parameters: chain[0]?.sparkThrowable?.messageParameters,
    contexts: chain[0]?.sparkThrowable?.queryContexts,
  };
  return error;
}

const withoutStack = (message: string): string =>
  message
    .replace(/\n\t(at |\.\.\. \d+ more).*/g, "")
    .replace(/\n+(Driver|JVM) stacktrace:.*$/s, "")
    .trim();

/** Drops the position, the excerpt and the plan, which are about the text sent and not the user's file. */
const withoutContext = (message: string): string =>
  message
    .replace(/\s*== SQL (\(line \d+, position \d+\) )?==\n.*$/s, "")
    .replace(/;( line \d+ pos \d+;?)?\n'?[A-Z]\w+( .*|\n.*)?\n[+:]- .*$/s, "")
    .replace(/; line \d+ pos \d+;?$| ?\(line \d+, pos \d+\)$/, "")
    .trim();
