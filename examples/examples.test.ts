import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { loadStudy, parseStudy } from "@fe/study";
import { afterAll, expect, test } from "vitest";

const here = import.meta.dirname;
const cwd = mkdtempSync(join(tmpdir(), "fe-examples-"));
afterAll(() => rmSync(cwd, { recursive: true }));

const scripts = readdirSync(here).filter((file) => /^\d\d-.*\.ts$/.test(file));

test.each(scripts)("%s agrees with its reference within 1 percent", (script) => {
  const output = execFileSync(join(here, "../node_modules/.bin/tsx"), [join(here, script)], { cwd, encoding: "utf8" });
  const [, computed, reference] = /: (-?[\d.]+)[^;]*; (?:closed form|published): (-?[\d.]+)/.exec(output);
  expect(Math.abs(computed / reference - 1)).toBeLessThan(0.01);
  expect(existsSync(join(cwd, /Open (\S+)/.exec(output)[1]))).toBe(true);
  expect(existsSync(join(here, `pictures/${script.slice(0, 2)}.jpg`))).toBe(true);
});

test("the Hertz study agrees with the closed form within 1 percent", async () => {
  const study = await loadStudy(await parseStudy(readFileSync(join(here, "hertz.yaml")), "hertz.yaml"));
  const { forcePerRadian, peakPressure } = (await study.solve()).probes;
  const modulus = 210e3 / (2 * (1 - 0.3 ** 2));
  const contactRadius = Math.cbrt((3 * 2 * Math.PI * forcePerRadian * 100) / (4 * modulus));
  expect(Math.abs(peakPressure / ((3 * forcePerRadian) / contactRadius ** 2) - 1)).toBeLessThan(0.01);
});

const probesOf = async (file) =>
  (await (await loadStudy(await parseStudy(readFileSync(join(here, file)), file))).solve()).probes;

test("the ironing study ends against Coulomb's drag", async () => {
  const { drag, push } = await probesOf("ironing.yaml");
  expect(drag / push).toBeCloseTo(-0.3, 1.5);
});

test("the crushed ring passes most of the force through its fold", async () => {
  const { passed, push } = await probesOf("crushed-ring.yaml");
  expect(passed / push).toBeGreaterThan(0.5);
  expect(passed / push).toBeLessThan(1);
});

test("the crushed tube dimples until its walls meet, a thickness apart", async () => {
  const { passed, top, bottom } = await probesOf("crushed-tube.yaml");
  expect(passed).toBeGreaterThan(0);
  expect((2 + top - bottom) / 0.02).toBeCloseTo(1, 1);
});
