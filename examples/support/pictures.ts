// Runs every example, and takes its picture for the index from the viewer.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { pageOf } from "@fe/viewer/page";
import { launch } from "./browser.ts";

const FIELDS: Record<string, string> = {
  "01": "displacement",
  "08": "displacement",
  "09": "displacement",
  10: "displacement",
  12: "displacement",
  16: "displacement",
};

/** These have their detail at the left, at this share of the height. */
const CLOSE_UPS: Record<string, number> = { "05": 0.5, "06": 0.5 };

const browser = await launch();
for (const name of readdirSync("examples").filter(
  (file) => /^\d\d-/.test(file) && file.includes(process.argv[2] ?? ""),
)) {
  const output = execFileSync(process.execPath, ["--import", "tsx", `examples/${name}`], { encoding: "utf8" });
  const [file, number] = [/Open (\S+)/.exec(output)?.[1] ?? "", name.slice(0, 2)];
  const [page, bytes] = [await browser.newPage({ viewport: { width: 816, height: 390 } }), readFileSync(file)];
  if (file.endsWith(".svg"))
    await page.setContent(
      `<img src="data:image/svg+xml;base64,${bytes.toString("base64")}" style="width: 540px; height: 340px; object-fit: contain">`,
    );
  else {
    await page.setContent([...pageOf({ title: name, steps: [{ time: 0 }] }, () => bytes)].join(""));
    await page.locator("output:not(:empty)").waitFor();
    if (FIELDS[number]) await page.getByLabel("Field").selectOption(FIELDS[number]);
    if (CLOSE_UPS[number]) await page.mouse.move(153, 44 + 300 * CLOSE_UPS[number]);
    for (let turn = 0; CLOSE_UPS[number] && turn < 8; turn++) await page.mouse.wheel(0, -700);
    await page.waitForTimeout(300);
    await page.locator('canvas[aria-busy="false"]').waitFor();
  }
  await page.locator("main, img").screenshot({ path: `examples/pictures/${number}.jpg`, quality: 82 });
  await page.close();
  console.log(output.trim());
}
await browser.close();
