import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { readPvd, readVtu } from "@fe/mesh/io";
import { expect, test } from "vitest";
import { seededRandom } from "../../mesh/test/support.ts";
import { sliding } from "../../study/test/studies.ts";
import { FE, workplace } from "./support.ts";

const place = workplace();
const { fe, read, list, write } = place;

const worn = sliding({ formulation: "continuous", wear: { coefficient: 0.01, hardness: 10 } });
const STUDY = { ...worn, analysis: { type: "dynamic", times: [0, { to: 3, steps: 60 }] } };
const RESUME = ["solve", "a.json", "--resume", "--json"];

/** Opens every step that the index names, and returns the values of each. */
function stepsIn(folder) {
  if (!existsSync(join(place.cwd, folder, "a.pvd"))) return [];
  return readPvd(read(`${folder}/a.pvd`), "a.pvd").map(({ time, file }) => ({
    time,
    values: readVtu(read(`${folder}/${file}`), file).nodeFields.flatMap(({ values }) => [...values]),
  }));
}

/** Sends a signal some milliseconds after the run has told of so many steps. */
async function stopped(signal, steps, delay) {
  const child = spawn(process.execPath, [FE, ...RESUME], { cwd: place.cwd });
  let [stderr, timer] = ["", undefined];
  child.stderr.on("data", (text) => {
    stderr += text;
    if (stderr.split("converged").length > steps) timer ??= setTimeout(() => child.kill(signal), delay);
  });
  const [status, killer] = await once(child, "close");
  clearTimeout(timer);
  return { status, killer, stderr };
}

function expectUninterrupted() {
  const [resumed, whole] = [fe(...RESUME), fe("solve", "a.json", "--json", "--out", "whole")];
  expect(resumed.stderr).toContain("Resuming after time");
  expect(JSON.parse(resumed.stdout).probes.drag).toBeCloseTo(JSON.parse(whole.stdout).probes.drag, 9);
  expect(list("a.results")).toEqual(list("whole"));
  const [steps, expected] = [stepsIn("a.results"), stepsIn("whole")];
  expect(steps.map(({ time }) => time)).toEqual(expected.map(({ time }) => time));
  const differences = steps.flatMap(({ values }, s) => values.map((x, k) => Math.abs(x - expected[s].values[k])));
  expect(differences.filter((difference) => difference > 1e-9)).toEqual([]);
}

test("a run that is killed again and again ends as one that never was", async () => {
  write("a.json", STUDY);
  const random = seededRandom(12345);
  let kills = 0;
  for (let round = 0; round < 8; round++) {
    const { killer } = await stopped("SIGKILL", 1 + 4 * random(), 30 * random());
    kills += Number(killer === "SIGKILL");
    stepsIn("a.results");
  }
  expect(kills).toBeGreaterThan(3);
  expectUninterrupted();
});

test.each(["SIGINT", "SIGTERM"])("%s leaves the steps so far, and says how to go on", async (signal) => {
  write("a.json", { ...STUDY, analysis: { ...STUDY.analysis, times: [0, { to: 3, steps: 150 }] } });
  const { status, stderr } = await stopped(signal, 3, 0);
  expect([status, stderr]).toEqual([130, expect.stringContaining("Add --resume")]);
  expect(stepsIn("a.results").length).toBeGreaterThan(3);
  if (signal === "SIGINT") expectUninterrupted();
});

test("a disk that takes no more ends the run, and nothing is lost", async () => {
  write("a.json", STUDY);
  await stopped("SIGKILL", 3, 0);
  const before = stepsIn("a.results");
  const limited = ["-c", 'ulimit -f 4; exec "$@"', "sh", process.execPath, FE, ...RESUME];
  const { status, stderr } = spawnSync("sh", limited, { cwd: place.cwd, encoding: "utf8" });
  expect([status, stderr]).toEqual([2, expect.stringMatching(/--resume.*\n.*cannot write .*vtu: file too large/)]);
  expect(stepsIn("a.results")).toEqual(before);
  expectUninterrupted();
});

test("a killed run leaves the results of the one before whole, and its checkpoint serves no other study", async () => {
  write("a.json", sliding());
  fe("solve", "a.json");
  const before = stepsIn("a.results");
  write("a.json", STUDY);
  expect(fe(...RESUME)).toMatchObject({ status: 2, stderr: expect.stringContaining("of another study") });
  expect(stepsIn("a.results")).toEqual(before);

  const child = spawn(process.execPath, [FE, "solve", "a.json"], { cwd: place.cwd });
  child.stderr.on("data", () => existsSync(join(place.cwd, "a.results/a.earlier/a.pvd")) && child.kill("SIGKILL"));
  await once(child, "close");
  expect(stepsIn("a.results/a.earlier")).toEqual(before);
});
