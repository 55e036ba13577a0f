import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { homedir, tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { type Browser, chromium, type Page } from "playwright-core";
import { afterAll, expect, onTestFinished } from "vitest";

const onPath = (...names: string[]): string[] =>
  names.flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)));

const under = (roots: (string | undefined)[], ...paths: string[]): string[] =>
  paths.flatMap((path) => roots.flatMap((root) => (root ? join(root, path) : [])));

/** The installed browsers. `CHROME_PATH` names one that is somewhere else. */
function installed(): string[] {
  const { CHROME_PATH, PROGRAMFILES, LOCALAPPDATA, "PROGRAMFILES(X86)": programFiles32 } = process.env;
  if (CHROME_PATH) return [CHROME_PATH];
  return [
    ...onPath("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"),
    ...under(
      ["/Applications", join(homedir(), "Applications")],
      ...["Google Chrome", "Chromium", "Microsoft Edge"].map((name) => `${name}.app/Contents/MacOS/${name}`),
    ),
    ...under(
      [PROGRAMFILES, programFiles32, LOCALAPPDATA],
      "Google/Chrome/Application/chrome.exe",
      "Chromium/Application/chrome.exe",
      "Microsoft/Edge/Application/msedge.exe",
    ),
    chromium.executablePath(),
  ].filter(existsSync);
}

/** The lock is for test files that run side by side. Playwright has its own. */
function installWithApt(): void {
  if (process.getuid?.() !== 0 || !onPath("apt-get").some(existsSync)) return;
  const install = "apt-get update && apt-get install --yes --no-install-recommends chromium fonts-dejavu-core";
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  execFileSync("flock", [join(tmpdir(), "chromium-install.lock"), "sh", "-c", install], { env, stdio: "pipe" });
}

function installWithPlaywright(): void {
  const cli = join(dirname(createRequire(import.meta.url).resolve("playwright-core/package.json")), "cli.js");
  execFileSync(process.execPath, [cli, "install", "--no-shell", "chromium"], { stdio: "pipe" });
}

async function launch(): Promise<Browser> {
  const failures: string[] = [];
  const note = (error: unknown) => void failures.push((error as Error).message);
  // No name resolves, so the browser itself cannot reach out either.
  const args = ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND"];
  for (const obtain of process.env.CHROME_PATH ? [undefined] : [undefined, installWithApt, installWithPlaywright]) {
    await Promise.resolve().then(obtain).catch(note);
    for (const executablePath of installed()) {
      const browser = await chromium.launch({ executablePath, args }).catch(note);
      if (browser) return browser;
    }
  }
  throw new Error(`no browser would start. Install Chrome or Chromium, or set CHROME_PATH\n\n${failures.join("\n\n")}`);
}

let browser: Promise<Browser> | undefined;

afterAll(() =>
  browser?.then(
    (running) => running.close(),
    () => undefined,
  ),
);

/**
 * Opens a file in Chromium with the network off, and installs a browser if there is none. The test fails if the page
 * asks for anything but a local file, throws, or opens a dialog.
 */
export async function openPage(file: string, viewport = { width: 1000, height: 800 }): Promise<Page> {
  browser ??= launch();
  const context = await (await browser).newContext({ offline: true, viewport, locale: "en-GB" });
  const page = await context.newPage();
  const faults: string[] = [];
  page.setDefaultTimeout(30_000);
  page.on(
    "request",
    (request) => /^(file|data|blob):/.test(request.url()) || faults.push(`asked for ${request.url()}`),
  );
  page.on("pageerror", (error) => faults.push(`threw ${error.message}`));
  page.on("dialog", (dialog) => {
    faults.push(`opened a dialog: ${dialog.message()}`);
    return dialog.dismiss();
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  await page.goto(pathToFileURL(file).href);
  return page;
}
