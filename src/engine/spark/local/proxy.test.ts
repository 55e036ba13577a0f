import { expect, test } from "vitest";
import { proxyFor, withLoopbackExempt } from "./proxy.js";

const PROXY = "http://proxy.test:3128";

test.for(["http_proxy", "HTTPS_PROXY", "ALL_PROXY", "grpc_proxy"])("loopback is exempt from %s", (name) => {
  expect(withLoopbackExempt({ [name]: PROXY, NO_PROXY: "depot.test", no_proxy: "" })).toEqual({
    [name]: PROXY,
    no_proxy: "depot.test,localhost,127.0.0.1,::1",
    NO_PROXY: "depot.test,localhost,127.0.0.1,::1",
    no_grpc_proxy: "depot.test,localhost,127.0.0.1,::1,127.0.0.0/8",
  });
});

test("a wildcard stays alone, and with no proxy nothing changes", () => {
  const env = withLoopbackExempt({ https_proxy: PROXY, no_proxy: "*" });
  expect(env).toMatchObject({ no_proxy: "*", NO_PROXY: "*", no_grpc_proxy: expect.stringContaining("localhost") });
  expect(withLoopbackExempt({ https_proxy: "" })).toEqual({ https_proxy: "" });
});

test.for([
  ["https://repo.test/a", { HTTPS_PROXY: PROXY }, PROXY],
  ["https://repo.test/a", { all_proxy: "proxy.test:3128" }, PROXY],
  ["https://repo.test/a", { http_proxy: PROXY }, undefined],
  ["https://repo.test/a", { https_proxy: PROXY, no_proxy: "po.test" }, PROXY],
  ["https://a.repo.test/a", { https_proxy: PROXY, NO_PROXY: "x, .repo.test" }, undefined],
  ["http://repo.test:81/a", { http_proxy: PROXY, no_proxy: "repo.test:81" }, undefined],
  ["http://repo.test/a", { http_proxy: PROXY, no_proxy: "*" }, undefined],
  ["http://127.0.0.1:81/a", { http_proxy: PROXY }, undefined],
] as const)("%s with %o goes through %s", ([url, env, proxy]) => {
  expect(proxyFor(new URL(url), env)).toBe(proxy);
});
