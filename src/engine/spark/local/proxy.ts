import { isLoopback } from "../connect/address.js";

const LOOPBACK = ["localhost", "127.0.0.1", "::1"];

const variable = (env: NodeJS.ProcessEnv, name: string): string | undefined => env[name] || env[name.toUpperCase()];

const entriesOf = (list: string | undefined): string[] => (list ?? "").split(/[\s,]+/).filter(Boolean);

/** A process's environment, with loopback exempt from any proxy that it names: a proxy cannot reach this machine's Spark. */
export function withLoopbackExempt(env: NodeJS.ProcessEnv): NodeJS.ProcessEnv {
  if (!Object.keys(env).some((name) => /^(https?|all|grpc)_proxy$/i.test(name) && env[name])) return env;
  const extended = (list: string | undefined, ...more: string[]) =>
    [...new Set([...entriesOf(list), ...LOOPBACK, ...more])].join(",");
  // Most programs know the wildcard only when it stands alone.
  const exempt = (list: string | undefined) => (list?.trim() === "*" ? "*" : extended(list));
  return {
    ...env,
    no_proxy: exempt(env.no_proxy || env.NO_PROXY),
    NO_PROXY: exempt(env.NO_PROXY || env.no_proxy),
    // gRPC reads this in place of the others, and knows ranges but no wildcard.
    no_grpc_proxy: extended(env.no_grpc_proxy || variable(env, "no_proxy"), "127.0.0.0/8"),
  };
}

/** The proxy through which to fetch a URL, by the variables that curl and pip follow. */
export function proxyFor({ protocol, hostname, host }: URL, env = process.env): string | undefined {
  const exempts = (entry: string): boolean => {
    const domain = entry.toLowerCase().replace(/^\*?\./, "");
    return entry === "*" || [hostname, host].some((name) => name === domain || name.endsWith(`.${domain}`));
  };
  if (isLoopback(hostname) || entriesOf(variable(env, "no_proxy")).some(exempts)) return undefined;
  const proxy = variable(env, `${protocol.slice(0, -1)}_proxy`) || variable(env, "all_proxy");
  if (!proxy) return undefined;
  return proxy.includes("://") ? proxy : `http://${proxy}`;
}
