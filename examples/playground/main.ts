/// <reference types="vite/client" />
import { readMesh, writeVtu } from "@fe/mesh/io";
import { createViewer, type RunRecord } from "@fe/viewer";
import { isMap, isSeq, parseDocument, type Document as Study } from "yaml";
import { Editor } from "./editor.ts";
import type { Job, News } from "./messages.ts";

const STUDIES = import.meta.glob<string>("../*.yaml", { query: "?raw", import: "default", eager: true });

const byId = <Kind extends HTMLElement>(id: string) => document.getElementById(id) as Kind;
const [example, formulation] = ["example", "formulation"].map(byId<HTMLSelectElement>);
const [solveButton, cancelButton] = ["solve", "cancel"].map(byId<HTMLButtonElement>);
const [log, picker] = [byId("log"), byId<HTMLInputElement>("mesh")];

function zonesOf(study: Study) {
  const zones = study.get("contact");
  return isSeq(zones) ? zones.items.filter(isMap) : [];
}

const viewer = createViewer(byId("viewer"));
const editor: Editor = new Editor(byId("editor"), () => {
  const [zone] = zonesOf(parseDocument(editor.text));
  formulation.disabled = !zone;
  formulation.value = `${zone?.get("formulation") ?? "lac"}`;
});
const files = new Map<string, Uint8Array>();
let worker: Worker | undefined;

function say(text: string): void {
  log.append(`${text}\n`);
}

function stop(): void {
  if (worker) worker.onmessage = null;
  worker?.terminate();
  cancelButton.disabled = true;
}

function solve(): void {
  stop();
  const [vtus, job]: [Uint8Array[], Job] = [[], { text: editor.text, files }];
  const vtuOf = (step: number) => vtus[step];
  let run: RunRecord = { title: "", steps: [] };
  worker = new Worker(new URL("./worker.ts", import.meta.url), { type: "module" });
  worker.onerror = ({ message }) => say(`The solver has stopped: ${message}`);
  worker.onmessage = ({ data: news }: MessageEvent<News>) => {
    if (news.kind === "start") run = { ...news, steps: [] };
    else if (news.kind === "step") {
      vtus.push(news.vtu);
      run = { ...run, steps: [...run.steps, news.record] };
      void viewer.show(run, vtuOf);
    } else say(news.text);
    if (news.kind === "done" || news.kind === "error") stop();
    if (news.kind === "error" && editor.text === job.text) editor.complain(news.text);
  };
  worker.postMessage(job);
  log.replaceChildren("Solving…\n");
  cancelButton.disabled = false;
}

/** The first file is the mesh, and any others are what it includes. */
async function takeMesh(dropped: readonly File[]): Promise<void> {
  stop();
  for (const file of dropped) files.set(file.name, new Uint8Array(await file.arrayBuffer()));
  const readFile = (name: string) => files.get(name) ?? Promise.reject(new Error(`drop ${name} on the page too`));
  const [{ name }] = dropped;
  const mesh = await readMesh(await readFile(name), name, { readFile });
  editor.change((study) => study.set("mesh", name));
  log.replaceChildren(`The groups of ${name}: ${[...mesh.cellGroups.keys(), ...mesh.nodeGroups.keys()].join(", ")}\n`);
  await viewer.show({ title: name, steps: [{ time: 0 }] }, () => writeVtu(mesh));
}

function onFiles(list?: FileList | null): void {
  if (list?.length) takeMesh(Array.from(list)).catch(({ message }) => log.replaceChildren(message));
}

function pickExample(): void {
  editor.text = STUDIES[`../${example.value}.yaml`].replace(/^# yaml-language-server.*\n/, "");
  solve();
}

example.onchange = pickExample;
formulation.onchange = () => {
  editor.change((study) => {
    for (const zone of zonesOf(study)) zone.set("formulation", formulation.value);
  });
  solve();
};
solveButton.onclick = solve;
cancelButton.onclick = () => {
  stop();
  say("Cancelled.");
};
picker.onchange = () => onFiles(picker.files);
addEventListener("dragover", (event) => event.preventDefault());
addEventListener(
  "drop",
  (event) => {
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    event.stopPropagation();
    onFiles(event.dataTransfer.files);
  },
  { capture: true },
);

example.append(...Object.keys(STUDIES).map((path) => new Option(path.slice("../".length, -".yaml".length))));
example.value = "ironing";
pickExample();
