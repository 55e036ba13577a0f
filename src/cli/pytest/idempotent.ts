import { changedBy, mentionsIn } from "../../connect/meaning/mentions.js";
import { relationsIn } from "../../connect/plan-parts.js";
import type { Request } from "../../connect/requests.js";

/** Whether a second run would find the views, functions and settings that it uses as the first did. */
export function isIdempotent(requests: readonly Request[]): boolean {
  /** The names and keys that the run has given a meaning, and the names that it used before it did so. */
  const [own, inherited] = [new Set<string>(), new Set<string>()];
  /** Views that cannot be made while they are there. */
  const inTheWay = new Set<string | undefined>();
  let hasUsedSettings = false;
  for (const request of requests) {
    if (request.kind === "config") {
      const { set, unset } = request.operation;
      const keys = set?.pairs?.map(({ key = "" }) => key) ?? unset?.keys ?? [];
      if (hasUsedSettings && keys.some((key) => !own.has(key))) return false;
      for (const key of keys) own.add(key);
      continue;
    }
    hasUsedSettings = true;
    for (const name of relationsIn(request).flatMap(mentionsIn)) if (!own.has(name)) inherited.add(name);
    const changed = changedBy(request);
    if (changed.some((name) => inherited.has(name))) return false;
    for (const name of changed) own.add(name);
    const { command, root } = request.kind === "execute" ? request.plan : {};
    if (command?.createDataframeView && !command.createDataframeView.replace) inTheWay.add(changed[0]);
    else if (root?.catalog?.dropTempView ?? root?.catalog?.dropGlobalTempView) inTheWay.delete(changed[0]);
  }
  return inTheWay.size === 0;
}
