import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { type AddressInfo, connect, type Server, type Socket } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { vi } from "vitest";
import { cacheFolder } from "../../src/engine/spark/local/cache.js";
import { deltaLake } from "../../src/engine/spark/local/delta.js";
import { localInstallation } from "../../src/engine/spark/local/installation.js";
import { LocalServer } from "../../src/engine/spark/local/server.js";

/** Switches to an empty cache, so that a test can do what it likes to the server. The installed Spark stands as the user's own. */
export async function ownSpark() {
  const installation = await localInstallation();
  await deltaLake(installation.version, () => {});
  const cache = mkdtempSync(join(tmpdir(), "sparkin cache "));
  cpSync(join(cacheFolder(), "jars"), join(cache, "jars"), { recursive: true });
  vi.stubEnv("VIRTUAL_ENV", dirname(dirname(installation.python)));
  vi.stubEnv("SPARKIN_CACHE", cache);
  const server = new LocalServer(installation);
  async function remove() {
    await server.stop();
    vi.unstubAllEnvs();
    rmSync(cache, { recursive: true, force: true, maxRetries: 5 });
  }
  return { installation, server, cache, remove };
}

export const listen = (server: Server): Promise<number> =>
  new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve((server.address() as AddressInfo).port)));

/** Passes a connection on to a port on loopback. */
export function forward(socket: Socket, port: number): void {
  const onward = connect(port, "127.0.0.1");
  socket.pipe(onward).pipe(socket);
  socket.on("error", () => {}).on("close", () => onward.destroy());
  onward.on("error", () => {}).on("close", () => socket.destroy());
}
