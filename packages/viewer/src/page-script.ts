import type { RunRecord } from "./run-record.ts";
import { createViewer } from "./viewer.ts";

const dataOf = (id: string) => JSON.parse(document.getElementById(id)?.textContent ?? "null");

async function vtuOf(step: number): Promise<Uint8Array> {
  const held: string | null = dataOf(`step-${step}`);
  if (held) return new TextEncoder().encode(held);
  const response = await fetch(`steps/${step}`);
  if (!response.ok) throw new Error(await response.text());
  return new Uint8Array(await response.arrayBuffer());
}

const run: RunRecord = dataOf("run");
document.title = run.title;
void createViewer(document.body).show(run, vtuOf);
