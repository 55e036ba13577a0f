import { NeedsSpark, SparkinError } from "../../errors.js";
import type { Parameter } from "../../session/parameters.js";
import { readGivenValue } from "../../table/given.js";
import { quoteNameIfNeeded } from "../../types/data-types.js";
import type { Zone } from "../../types/zone.js";
import { nameOf, type RunJob } from "../job.js";
import { inClassicSession } from "./classic-session.js";
import { failureOf } from "./failure.js";
import { jacocoRequest } from "./jacoco.js";
import type { JarParameter } from "./messages.js";
import { resultIn } from "./tables-out.js";

function microsOf(text: string, zone: Zone): string | undefined {
  try {
    return readGivenValue("time: timestamp", text, zone).value?.toString();
  } catch (error) {
    if (error instanceof SparkinError) return undefined;
    throw error;
  }
}

const forJava = ({ name, text, value }: Parameter, zone: Zone): JarParameter => ({
  name,
  text,
  isNull: value === null,
  micros: microsOf(text, zone),
});

/** A Scala or Java method, or a `main`. */
export const runJarJob: RunJob = async ({ connection }, job, parameters) => {
  const zone = await connection.zone();
  return inClassicSession(connection, {
    need: new NeedsSpark("a jar"),
    label: job.label,
    request: async ({ tables }) => ({
      jar: job.path,
      entry: job.entry,
      arguments: job.arguments ?? [],
      parameters: parameters.map((parameter) => forJava(parameter, zone)),
      givenTables: (job.scene?.givenTables ?? tables.map(({ parts }) => parts.map(quoteNameIfNeeded).join("."))).map(
        (name) => ({ name }),
      ),
      coverage: await jacocoRequest(connection),
    }),
    async conclude(outcome, installation) {
      const failure = failureOf(outcome, job.label, installation);
      if (failure !== undefined) throw failure;
      if (job.scene && outcome.returned) job.scene.remarks.returned = `${nameOf(job)} gave a ${outcome.returned}`;
      return outcome.result && resultIn(connection, outcome.result);
    },
  });
};
