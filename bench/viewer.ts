import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { box } from "@fe/mesh";
import { writeVtu } from "@fe/mesh/io";
import { pageOf } from "@fe/viewer/page";
import { launch } from "../examples/support/browser.ts";
import { inFolder } from "./peers/process.ts";

/**
 * The time of each action on a box of 512,000 cells, until its first frame is drawn, in Chromium without a graphics
 * card.
 */
export async function benchmarkViewer(): Promise<void> {
  const mesh = box({ name: "b", to: [1, 1, 1], divisions: 80 });
  const values = mesh.coordinates.map((x, k) => 0.02 * Math.sin(3 * x + mesh.coordinates[k - (k % 3)]));
  const vtu = writeVtu(mesh, { nodeFields: [{ name: "displacement", components: ["x", "y", "z"], values }] });
  const browser = await launch();
  const page = await browser.newPage({ viewport: { width: 1200, height: 700 } });
  const milliseconds: Record<string, number> = {};
  const drawn = () => page.evaluate("new Promise((go) => requestAnimationFrame(() => requestAnimationFrame(go)))");
  const inFull = () => page.locator('canvas[aria-busy="false"]').waitFor();
  const time = async (action: string, repeats: number, work: (k: number) => Promise<unknown>) => {
    let sum = 0;
    for (let k = 0; k < repeats; k++) {
      const start = performance.now();
      await work(k);
      await drawn();
      sum += performance.now() - start;
      await inFull();
      // The full frame is still being drawn.
      await page.waitForTimeout(1000);
    }
    milliseconds[action] = Math.round(sum / repeats);
  };
  await inFolder(async (folder) => {
    const path = join(folder, "box.html");
    writeFileSync(path, [...pageOf({ title: "", steps: [{ time: 0 }, { time: 1 }] }, () => vtu)].join(""));
    await time("open", 1, () => page.goto(`file://${path}`).then(() => page.getByText("Time 1").waitFor()));
  });
  await time("point", 3, (k) => page.mouse.move(400 + k, 350));
  await page.mouse.down();
  const [start, moves] = [performance.now(), 30];
  // Each move waits for a frame.
  await page.mouse.move(550, 350, { steps: moves });
  await drawn();
  milliseconds.turn = Math.round((performance.now() - start) / moves);
  await time("rest", 1, () => page.mouse.up().then(inFull));
  await time("field", 3, (k) => page.getByLabel("Component").selectOption("xyz"[k]));
  await time("cut", 3, (k) => page.getByLabel("Cut", { exact: true }).selectOption("xyz"[k]));
  await time("step", 2, (k) =>
    page
      .getByLabel("Step")
      .fill(`${k}`)
      .then(() => page.getByText(`Time ${k}`).waitFor()),
  );
  console.table(milliseconds);
  await browser.close();
}
