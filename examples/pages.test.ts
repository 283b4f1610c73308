import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { build, preview } from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { FE, workplace } from "../packages/cli/test/support.ts";
import { sliding } from "../packages/study/test/studies.ts";
import { CHROMIUM, launch } from "./support/browser.ts";

const BAR = {
  title: '</script><img src=x onerror="document.title=1">',
  mesh: ["a", "b"].map((name, k) => ({ shape: "box", name, from: [0, 2 * k, 0], to: [4, 2 * k + 1, 1], divisions: 4 })),
  materials: { m: { young: 100, poisson: 0, density: 1 } },
  parts: [{ on: ["a", "b"], element: "solid", material: "m" }],
  supports: [{ on: ["a.xMin", "b.xMin"], ux: 0, uy: 0, uz: 0 }],
  loads: ["a", "b"].map((name, k) => ({ on: `${name}.xMax`, traction: [`${k + 1} * t`, 0, 0] })),
  analysis: { type: "static", times: [0, 1, 2] },
  probes: { "<b>tip</b>": { field: "displacement", component: "x", reduce: "max" } },
};

describe.skipIf(!existsSync(CHROMIUM) && !process.env.FE_NEEDS_ALL)("in Chromium", () => {
  const place = workplace();
  let browser: Awaited<ReturnType<typeof launch>>;
  beforeAll(async () => {
    browser = await launch();
  }, 120_000);
  afterAll(() => browser.close());

  async function open(address, options = {}) {
    const [page, faults] = [await browser.newPage({ viewport: { width: 1200, height: 700 }, ...options }), []];
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    onTestFinished(() => page.close().then(() => expect(faults).toEqual([])));
    await page.goto(address);
    const shows = (selector) =>
      expect.poll(async () => (await page.locator(selector).allTextContents()).join(" "), { timeout: 60_000 });
    return { page, shows };
  }

  function report(study) {
    place.write("a.json", study);
    expect(place.fe("solve", "a.json", "--report").status).toBe(0);
    return open(`file://${join(place.cwd, "a.results/a.html")}`, { offline: true });
  }

  test("a report works offline: fields, parts, the cut, the pointer and time", async () => {
    const { page, shows } = await report(BAR);
    const top = ".ramp span:first-child";
    await shows(top).toBe("4");
    expect([await page.title(), await page.locator("img").count()]).toEqual([BAR.title, 0]);
    await shows('[aria-label="Probe"]').toBe("<b>tip</b>");
    expect(await page.locator("svg .curve").count()).toBe(2);

    await page.getByLabel("b", { exact: true }).uncheck();
    await page.getByText("Fit view").click();
    await page.getByLabel("Field").selectOption("displacement");
    await shows(top).toBe("0.08");
    // The eye looks through the bar's centre along (0.55, −0.7, 0.45), and so meets its side at x = 2 + 0.5 · 0.55 /
    // 0.7.
    await page.getByLabel("Scale").fill("0");
    await page.getByText("Fit view").click();
    await page.evaluate(() => new Promise(requestAnimationFrame));
    await page.locator("canvas").hover();
    expect(Number(await page.locator(".value").textContent())).toBeCloseTo(0.02 * (2 + 0.275 / 0.7), 3);

    await page.getByLabel("Cut", { exact: true }).selectOption("x");
    await shows(top).toBe("0.04");
    await page.getByLabel("Step").fill("1");
    await shows(top).toBe("0.02");
    await page.getByText("Play").click();
    await shows("output").toBe("Time 2");
  });

  test("modes are named, and swing", async () => {
    const { page, shows } = await report({ ...BAR, loads: [], probes: {}, analysis: { type: "modal", modes: 4 } });
    await shows("output").toMatch(/^Mode 1: frequency 0\.\d+$/);
    await page.locator('canvas[aria-busy="false"]').waitFor();
    const still = await page.locator("canvas").screenshot();
    await page.getByText("Play").click();
    await expect
      .poll(async () => still.equals(await page.locator("canvas").screenshot()), { timeout: 30_000 })
      .toBe(false);
  });

  test("fe view serves contact results on the loopback, and nothing else", async () => {
    place.write("a.json", sliding());
    place.fe("solve", "a.json");
    const server = spawn(process.execPath, [FE, "view", "a.results", "--no-open"], { cwd: place.cwd });
    onTestFinished(() => void server.kill());
    const [address] = /http:\/\/127\.0\.0\.1:\d+\//.exec(`${await once(server.stdout, "data")}`);
    const { page, shows } = await open(address);
    await shows("output").toBe("Time 3");
    await page.getByLabel("Field").selectOption("contactStatus");
    await shows(".status").toBe("open sticking sliding");
    const statusOf = async (path, headers) => (await once(get(address + path, { headers }), "response"))[0].statusCode;
    const statuses = [
      statusOf("steps/6"),
      statusOf("steps/7"),
      statusOf("a.json"),
      statusOf("", { host: "other.test" }),
    ];
    expect(await Promise.all(statuses)).toEqual([200, 404, 404, 403]);
  });

  test("the playground solves, switches, cancels, points at faults and takes a mesh", async () => {
    const site = {
      root: join(import.meta.dirname, "playground"),
      logLevel: "error",
      build: { outDir: place.cwd, minify: false },
    };
    await build(site);
    const server = await preview({ ...site, preview: { host: "127.0.0.1", port: 0 } });
    onTestFinished(() => server.close());
    const { page, shows } = await open(server.resolvedUrls.local[0]);
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(false);
    await page.getByText("Cancel").click();
    await shows("#log").toContain("Cancelled");

    const write = async (text) => {
      await page.locator(".cm-content").press("ControlOrMeta+a");
      await page.keyboard.insertText(text);
    };
    const text = JSON.stringify({
      ...sliding(),
      probes: { drag: { field: "contact[0].forceX" }, push: { field: "contact[0].forceY" } },
    });
    await write(text.replace("0.3}", '"high"}'));
    await shows(".cm-lintRange-error").toBe('"high"');
    await write(text.replace('"slave":"pad.yMin"', '"slave":"nowhere"'));
    await page.getByText("Solve", { exact: true }).click();
    await shows(".cm-lintRange-error").toContain("nowhere");
    await write(text);
    await page.getByLabel("Formulation").selectOption("discrete");
    await shows("#log").toContain("push =");
    const [drag, push] = (await page.locator("#log").textContent()).match(/(?<== ).*/g);
    expect(Math.abs(drag / push)).toBeCloseTo(0.3, 1);
    await shows("output").toBe("Time 3");
    await shows(".cm-content").toContain("discrete");

    await page.locator("#mesh").setInputFiles(join(import.meta.dirname, "../packages/mesh/test/fixtures/plate.mail"));
    await shows("#log").toContain("plate, left");
    const pulled = "parts: [{on: plate, element: plane-stress, material: m}], loads: [{gravity: [1, 0]}]";
    await write(
      `{mesh: plate.mail, materials: {m: {young: 1, poisson: 0, density: 1}}, ${pulled}, supports: [{on: left, ux: 0, uy: 0}]}`,
    );
    await page.getByText("Solve", { exact: true }).click();
    await shows("#log").toContain("Solved 6 unknowns");
  });
});
