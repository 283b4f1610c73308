import type { RunRecord } from "./run-record.ts";
import { createViewer } from "./viewer.ts";

const dataOf = (id: string) => JSON.parse(document.getElementById(id)?.textContent ?? "null");

/** For megabytes of ASCII, a loop is several times as fast as Chromium's encoder. */
function bytesOf(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) {
    const code = text.charCodeAt(k);
    if (code > 127) return new TextEncoder().encode(text);
    bytes[k] = code;
  }
  return bytes;
}

async function vtuOf(step: number): Promise<Uint8Array> {
  const held: string | null = dataOf(`step-${step}`);
  if (held) return bytesOf(held);
  const response = await fetch(`steps/${step}`);
  if (!response.ok) throw new Error(await response.text());
  return new Uint8Array(await response.arrayBuffer());
}

const run: RunRecord = dataOf("run");
document.title = run.title;
void createViewer(document.body).show(run, vtuOf);
