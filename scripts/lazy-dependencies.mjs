import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { join } from "node:path";

/**
 * An esbuild plugin that leaves these packages, and Node's own modules, out of the bundle. Each is loaded when the first
 * module that imports it runs. An ES module cannot be required, so one that is imported statically is bundled after all.
 */
export function lazyDependencies(root, packages) {
  const isEsModule = (name) =>
    JSON.parse(readFileSync(join(root, "node_modules", name, "package.json"))).type === "module";
  return {
    name: "lazy-dependencies",
    setup(build) {
      build.onResolve({ filter: /^[^.]/ }, ({ path, kind }) => {
        const name = packages.find((name) => path === name || path.startsWith(`${name}/`));
        if (name === undefined && !isBuiltin(path)) return undefined;
        if (kind !== "import-statement") return { path, external: true };
        return name !== undefined && isEsModule(name) ? undefined : { path, namespace: "required" };
      });
      build.onLoad({ filter: /./, namespace: "required" }, ({ path }) => ({
        contents: `module.exports = require(${JSON.stringify(path)});`,
      }));
    },
  };
}
