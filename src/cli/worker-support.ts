// What a parallel worker imports in place of the project's step files.
import { setMemoryBound } from "../engine/memory.js";
import { warmUp } from "../session/open-session.js";
import { cleanUpScenarios } from "./clean-up.js";
import { isInterrupted } from "./exit.js";
import { defineSupport, SUPPORT_VARIABLE, type Support } from "./support.js";

const support: Support = JSON.parse(process.env[SUPPORT_VARIABLE] ?? "");
// It may hold a token, which commands that a scenario runs must not inherit.
delete process.env[SUPPORT_VARIABLE];

const interrupt = cleanUpScenarios();
// The run that started this worker is interrupted or gone, so messages to it fail too.
process.on("disconnect", () => isInterrupted() || interrupt("SIGHUP"));
process.on("error", () => undefined);

if (support.memory) setMemoryBound(support.memory);
await warmUp(support);
await defineSupport(support);
