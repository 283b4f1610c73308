import { vtuWriter } from "@fe/model/io";
import { loadStudy, parseStudy } from "@fe/study";
import type { Job, News } from "./messages.ts";

const tell = (news: News) => postMessage(news);

async function solve({ text, files }: Job): Promise<string> {
  const readFile = (path: string) => {
    const bytes = files.get(path.replace(/.*[\\/]/, ""));
    if (!bytes) throw new Error(`mesh: drop ${path} on the page`);
    return bytes;
  };
  const study = await parseStudy(text, "study");
  const loaded = await loadStudy(study, { readFile });
  const [vtuOf, residuals]: [ReturnType<typeof vtuWriter>, number[]] = [vtuWriter(loaded.model), []];
  tell({ kind: "start", title: study.title ?? "", probeNames: Object.keys(study.probes ?? {}) });
  for (const note of loaded.notes) tell({ kind: "note", text: note });
  const { stats, probes } = await loaded.solve({
    onWarning: (warning) => tell({ kind: "note", text: `Warning: ${warning}` }),
    onIteration: ({ error }) => residuals.push(error),
    onStep(step) {
      const record = { time: step.time, residuals: residuals.splice(0), probes: loaded.probesAt(step) };
      tell({ kind: "step", record, vtu: vtuOf(step) });
    },
  });
  return [
    `Solved ${stats.unknowns} unknowns in ${stats.seconds.toFixed(1)} s, with ${stats.iterations} iterations.`,
    ...Object.entries(probes).map(([name, value]) => `${name} = ${value.toPrecision(5)}`),
  ].join("\n");
}

addEventListener("message", ({ data }) =>
  solve(data).then(
    (text) => tell({ kind: "done", text }),
    (error) => tell({ kind: "error", text: error.message }),
  ),
);
