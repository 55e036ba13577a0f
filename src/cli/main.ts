#!/usr/bin/env node
import module from "node:module";

// From Node 22, compiled code can be kept between runs. The rest is imported after this, so that it applies.
(module as { enableCompileCache?: () => void }).enableCompileCache?.();

const { runProgram } = await import("./program.js");
const { exit } = await import("./exit.js");
await exit(await runProgram(process.argv));
