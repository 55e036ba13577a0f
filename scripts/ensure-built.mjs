// Lets `npm start` and `npm test` be the first command in a fresh clone.
import { execFileSync } from "node:child_process";
import { existsSync, statSync } from "node:fs";

const RECORD = "node_modules/.package-lock.json";
const installed = existsSync(RECORD) && statSync(RECORD).mtimeMs >= statSync("package-lock.json").mtimeMs;
const node = (...args) => execFileSync(process.execPath, args, { stdio: "inherit" });

if (!installed) node(process.env.npm_execpath, "ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund");
node("scripts/build.mjs");
