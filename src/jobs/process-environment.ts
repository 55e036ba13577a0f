import type { Zone } from "../table/zone.js";

/** Either would lead a job to a cluster behind the scenario's back, and may hold a token. */
const CLUSTER_VARIABLES = /^(SPARK_REMOTE|SPARK_CONNECT_AUTHENTICATE_TOKEN|SPARK_CONNECT_MODE_ENABLED)$/i;

export const inheritedEnvironment = (): NodeJS.ProcessEnv =>
  Object.fromEntries(Object.entries(process.env).filter(([name]) => !CLUSTER_VARIABLES.test(name)));

/** A zone as Java's `user.timezone` and the C library's `TZ` spell it. */
export function zoneNames(zone: Zone): { java: string; posix: string } {
  if (zone.id === "UTC" || zone.id.includes("/")) return { java: zone.id, posix: zone.id };
  const [winter, summer] = [0, 6].map((month) => zone.offsetSeconds(BigInt(Date.UTC(2020, month)) * 1000n));
  if (winter === undefined || winter !== summer) return { java: zone.id, posix: zone.id };
  const clock = new Date(Math.abs(winter) * 1000).toISOString().slice(11, 16);
  // TZ counts westwards.
  const [east, west] = winter < 0 ? ["-", "+"] : ["+", "-"];
  return { java: `GMT${east}${clock}`, posix: `<${east}${clock.replace(":", "")}>${west}${clock}` };
}
