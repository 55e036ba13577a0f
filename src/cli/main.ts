import module from "node:module";
import { settleTemporaryFolder } from "../engine/settle-temporary-folder.js";

settleTemporaryFolder();

// From Node 22, the packages outside the bundle keep their compiled code too. They are imported after this.
(module as { enableCompileCache?: () => void }).enableCompileCache?.();

const { runProgram } = await import("./program.js");
const { exit } = await import("./exit.js");
await exit(await runProgram(process.argv));
