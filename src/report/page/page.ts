import type { Transform } from "node:stream";
import { text } from "node:stream/consumers";
import type { Envelope } from "../run-observer.js";
import { CONTENTS_SCRIPT } from "./contents.js";
import { FIGURES_SCRIPT, Figures } from "./figures.js";
import { forReaders } from "./for-readers.js";
import { illustrate } from "./illustrate.js";
import { STYLE } from "./style.js";

/** Whatever a description or an attachment refers to, the page fetches nothing. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:; media-src data: blob:; font-src data:";

const SCRIPT = `<script>{
const onDraw = (work) => {
  new MutationObserver(work).observe(document.getElementById("content"), { childList: true, subtree: true });
  work();
};${CONTENTS_SCRIPT}${FIGURES_SCRIPT}
}</script>
`;

/** Cucumber's page, with sparkin's attachments drawn as figures in it. */
export async function scenariosPage(
  CucumberHtmlStream: new () => Transform,
  envelopes: readonly Envelope[],
): Promise<string> {
  const figures = new Figures();
  const stream = new CucumberHtmlStream();
  const written = text(stream);
  for (const envelope of illustrate(envelopes.flatMap(forReaders), figures)) stream.write(envelope);
  stream.end();
  const page = await written;
  const [head, end] = [page.indexOf("</head>"), page.lastIndexOf("</body>")];
  return [
    page.slice(0, head).replace(/<title>.*<\/title>/, "<title>Scenarios</title>"),
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">\n<style>${STYLE}</style>\n`,
    page.slice(head, end) + figures.toHtml() + SCRIPT + page.slice(end),
  ].join("");
}
