import { EventEmitter } from "node:events";
import { formatterHelpers, type IFormatterOptions, JsonFormatter } from "@cucumber/cucumber";
import { SparkinError } from "../../errors.js";
import type { Envelope } from "../../report/run-observer.js";
import type { VerdictFormat } from "../../report/unfinished.js";
import { importFromCucumber } from "../cucumber/import-formatter.js";
import { publish, type Report } from "./report-files.js";

/** The project's steps, whose places the `json` format gives. */
type Library = IFormatterOptions["supportCodeLibrary"];

const RENDERERS: Record<VerdictFormat, (envelopes: readonly Envelope[], library: Library) => Promise<string>> = {
  async junit(envelopes) {
    const { JUnitXmlPrinter } = await importFromCucumber("@cucumber/junit-xml-formatter");
    return (await import("../../report/junit.js")).junitXml(JUnitXmlPrinter, envelopes);
  },
  async html(envelopes) {
    const { CucumberHtmlStream } = await importFromCucumber("@cucumber/html-formatter");
    return (await import("../../report/page/page.js")).scenariosPage(CucumberHtmlStream, envelopes);
  },
  async json(envelopes, supportCodeLibrary) {
    let text = "";
    const eventBroadcaster = new EventEmitter();
    const eventDataCollector = new formatterHelpers.EventDataCollector(eventBroadcaster);
    const log = (written: unknown) => {
      text += written;
    };
    new JsonFormatter({
      eventBroadcaster,
      eventDataCollector,
      supportCodeLibrary,
      log,
      parsedArgvOptions: {},
    } as IFormatterOptions);
    for (const envelope of envelopes) eventBroadcaster.emit("envelope", envelope);
    return text;
  },
  message: async (envelopes) => envelopes.map((envelope) => `${JSON.stringify(envelope)}\n`).join(""),
};

/** Keeps a run's messages until its verdict is known, and then puts each report in place whole. */
export class HeldReports {
  readonly #envelopes: Envelope[] = [];

  constructor(
    private readonly reports: readonly Report[],
    private readonly library: Library,
  ) {}

  add(envelope: Envelope): void {
    if (this.reports.length > 0) this.#envelopes.push(envelope);
  }

  /** `failure` says why the run is red, where its scenarios do not. */
  async write(failure: string | undefined): Promise<void> {
    if (this.reports.length === 0) return;
    const envelopes =
      failure === undefined
        ? this.#envelopes
        : (await import("../../report/close-run.js")).closeRun(this.#envelopes, failure);
    // No report may be green while another can still fail to be made.
    const render = ({ name }: Report) => RENDERERS[name as VerdictFormat](envelopes, this.library);
    const texts = await Promise.all(this.reports.map(render));
    for (const [at, report] of this.reports.entries()) {
      try {
        publish(report, texts[at] ?? "");
      } catch (error) {
        throw new SparkinError(`--format: cannot write the report: ${(error as Error).message}`);
      }
    }
  }
}
