import { SIGNATURE } from "@fe/mesh/internal";
import { script } from "../generated/script.ts";
import type { RunRecord } from "./run-record.ts";

const POLICY =
  "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; connect-src 'self'; img-src data:";

/** No text can end the element early, since it has no `<`. */
const dataElement = (id: string, data: unknown) =>
  `<script type="application/json" id="${id}">${JSON.stringify(data).replaceAll("<", "\\u003c")}</script>\n`;

/**
 * The pieces of an HTML page that shows a run. With `vtuOf`, which gives the `.vtu` of a step, it holds all steps and
 * works offline. Without, it fetches step 3 from `steps/3`.
 */
export function* pageOf(run: RunRecord, vtuOf?: (step: number) => Uint8Array): Generator<string> {
  yield `<!doctype html>
<!-- ${SIGNATURE} -->
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<link rel="icon" href="data:,">
<title>fe</title>
<body style="margin: 0; height: 100vh">
`;
  yield dataElement("run", run);
  for (let step = 0; vtuOf && step < run.steps.length; step++)
    yield dataElement(`step-${step}`, new TextDecoder().decode(vtuOf(step)));
  yield `<script>${script}</script>\n`;
}
