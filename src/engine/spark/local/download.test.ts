import { createServer, request } from "node:http";
import { afterEach, beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { listen } from "../../../../test/support/own-spark.js";
import { download } from "./download.js";

beforeEach(() => {
  for (const name of Object.keys(process.env)) if (/_proxy$/i.test(name)) vi.stubEnv(name, undefined);
});
afterEach(() => void vi.unstubAllEnvs());

/** A file server, and a proxy that takes every host for it and opens no tunnel. */
async function network() {
  const files = createServer((_, response) => response.end("a jar"));
  const port = await listen(files);
  const asked: unknown[] = [];
  const proxy = createServer(({ url, headers }, response) => {
    asked.push([url, headers["proxy-authorization"]]);
    request({ host: "127.0.0.1", port }, (answer) => answer.pipe(response)).end();
  }).on("connect", ({ url }, socket) => {
    asked.push([url]);
    socket.end("HTTP/1.1 403 Forbidden\r\n\r\n");
  });
  onTestFinished(() => void [files, proxy].map((server) => server.close()));
  return { asked, port, proxy: `ann:s%40cret@127.0.0.1:${await listen(proxy)}` };
}

test("a download goes through the proxy, with its password, unless it is from this machine", async () => {
  const { asked, port, proxy } = await network();
  vi.stubEnv("HTTP_PROXY", `http://${proxy}`);
  for (const url of ["http://mirror.invalid/a.jar", `http://127.0.0.1:${port}/a.jar`]) {
    expect(Buffer.from(await download(url)).toString()).toBe("a jar");
  }
  expect(asked).toEqual([["http://mirror.invalid/a.jar", `Basic ${btoa("ann:s@cret")}`]]);
});

test("a tunnel that is refused names the proxy, and not its password", async () => {
  const { asked, proxy } = await network();
  vi.stubEnv("https_proxy", proxy);
  await expect(download("https://mirror.invalid/a.jar")).rejects.toThrow(/403.*through the proxy 127\.0\.0\.1:\d+$/);
  expect(asked).toEqual([["mirror.invalid:443"]]);
});
