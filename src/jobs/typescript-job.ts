import { SparkinError } from "../errors.js";
import { DataFrame } from "../session/data-frame.js";
import { plainParameters } from "../session/parameters.js";
import { NO_QUERY } from "../session/session.js";
import type { RunJob } from "./job.js";
import { loadJobModule } from "./load-module.js";
import { asJobError } from "./thrown.js";

export const runTypeScriptJob: RunJob = async (spark, job, parameters) => {
  const exports = await loadJobModule(job);
  const main = job.entry === undefined && typeof exports === "function" ? exports : exports[job.entry ?? "default"];
  if (typeof main !== "function") {
    const wanted = job.entry === undefined ? "no default function" : `no function ${job.entry}`;
    const others = Object.keys(exports).filter((name) => typeof exports[name] === "function");
    const hint = others.length === 0 ? "" : `. It has ${others.map((name) => `"${job.label}:${name}"`).join(", ")}`;
    throw new SparkinError(`${job.label} exports ${wanted}${hint}`);
  }
  const params = plainParameters(parameters, await spark.connection.zone());
  try {
    const returned: unknown = await main(spark, params);
    return returned instanceof DataFrame && returned !== NO_QUERY ? returned : undefined;
  } catch (error) {
    throw asJobError(error);
  }
};
