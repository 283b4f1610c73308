import { MeshError, rectangle } from "@fe/mesh";
import { writePvd, writeVtu } from "@fe/mesh/io";
import { InputError } from "@fe/model";
import { decodeCheckpoint, encodeCheckpoint } from "@fe/nonlinear";
import { expect, test } from "vitest";
import { mutated, ROUNDS } from "../../mesh/test/mutations.ts";
import { openResults } from "../src/open-results.ts";
import { encodeRecord } from "../src/results/run-record.ts";
import { workplace } from "./support.ts";

const place = workplace();

const steps = [0, 0.5, 1].map((time) => ({ time, iterations: 2, residuals: [1, 1e-9], probes: [time, Number.NaN] }));
const FILES = {
  "a.pvd": writePvd(steps.map(({ time }) => ({ time, file: "a-0000.vtu" }))),
  "a.run.json": encodeRecord({ title: "a", probeNames: ["drag", "push"], steps }),
  "a-0000.vtu": writeVtu(rectangle({ name: "r", to: [1, 1], divisions: 1 })),
  "a.checkpoint": encodeCheckpoint({ time: 1, steps: 3, rows: steps }),
};

async function view() {
  const { run, vtuOf } = await openResults(place.cwd);
  expect([run.title, ...(run.probeNames ?? [])].filter((name) => typeof name !== "string")).toEqual([]);
  for (const [step, { time, residuals = [], probes = [] }] of run.steps.entries()) {
    expect([time, ...residuals, ...probes].filter((x) => x !== null && typeof x !== "number")).toEqual([]);
    vtuOf(step);
  }
}

const resume = async () => expect(decodeCheckpoint(place.read("a.checkpoint")).rows).toEqual(steps);

test.each([
  ["a.pvd", view],
  ["a.run.json", view],
  ["a.checkpoint", resume],
])("%s, damaged, is read or cleanly refused", async (file, open) => {
  for (const [name, content] of Object.entries(FILES)) place.write(name, content);
  await open();
  const faults = [];
  for (let seed = 0; seed < ROUNDS; seed++) {
    place.write(file, mutated(Buffer.from(FILES[file]), seed));
    await open().catch((error) => {
      if (!(error instanceof InputError || error instanceof MeshError)) faults.push(`seed ${seed}: ${error.stack}`);
    });
  }
  expect(faults.slice(0, 3)).toEqual([]);
});
