import { proxyFor } from "./proxy.js";

const TIMEOUT_MS = 120_000;

/** Node's own `fetch` knows no proxy. The error's message is a short cause, and never holds the proxy's password. */
export async function download(url: string): Promise<Uint8Array> {
  const proxy = proxyFor(new URL(url));
  if (proxy !== undefined && !(/^https?:/i.test(proxy) && URL.canParse(proxy))) {
    throw new Error("the proxy variable is not an http:// or https:// address");
  }
  const { Agent, ProxyAgent, fetch } = await import("undici");
  // Most proxies open a tunnel only for TLS.
  const dispatcher = proxy === undefined ? new Agent() : new ProxyAgent({ uri: proxy, proxyTunnel: false });
  try {
    const response = await fetch(url, { dispatcher, signal: AbortSignal.timeout(TIMEOUT_MS) });
    if (!response.ok) throw new Error(`HTTP ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (error) {
    let cause = error as NodeJS.ErrnoException;
    while (cause.cause instanceof Error) cause = cause.cause;
    const route = proxy === undefined ? "" : `, through the proxy ${new URL(proxy).host}`;
    throw new Error(`${cause.message || cause.code}${route}`);
  } finally {
    await dispatcher.destroy();
  }
}
