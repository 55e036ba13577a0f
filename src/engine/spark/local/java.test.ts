import { chmodSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { project } from "../../../../test/support/project.js";
import { requireJava } from "./java.js";
import { LocalServer } from "./server.js";

afterEach(() => void vi.unstubAllEnvs());

/** Points JAVA_HOME at a program that only says its version. */
function useJava(version: string): void {
  const { folder } = project({ "bin/java": `#!/bin/sh\necho 'openjdk version "${version}" 2025-01-01' >&2` });
  chmodSync(join(folder, "bin/java"), 0o755);
  vi.stubEnv("JAVA_HOME", folder);
}

describe.skipIf(process.platform === "win32")("Java", () => {
  test.for([
    ["1.8.0_402", "4.1.2", "Java 8, which is too old"],
    ["25", "4.1.2", "Java 25, which is too new"],
    ["24.0.1", "4.0.1", "Java 24, which is too new"],
  ])("%s is refused for Spark %s in one sentence", async ([java, spark, says]) => {
    useJava(java);
    await expect(requireJava(spark)).rejects.toThrow(new RegExp(`^[^.]*${says}[^.]*\\.$`));
  });

  test.for([
    ["21.0.4", "4.1.2"],
    ["25.0.1", "4.3.0"],
    ["11.0.2", "3.5.7"],
  ])("%s will do for Spark %s", async ([java, spark]) => {
    useJava(java);
    await expect(requireJava(spark)).resolves.toBeUndefined();
  });

  test("each has a server of its own", () => {
    const installation = { python: "/p/python", sparkHome: "/s", binFolder: "/s/bin", version: "4.1.2" };
    useJava("17");
    const folders = [new LocalServer(installation).folder, new LocalServer(installation).folder];
    useJava("21");
    expect(new Set([...folders, new LocalServer(installation).folder]).size).toBe(2);
  });
});
