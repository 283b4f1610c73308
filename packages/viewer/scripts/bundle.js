// Bundles the script of a page into `generated/script.ts`, as text, so that a page needs no other file.
import { mkdirSync, writeFileSync } from "node:fs";
import { build } from "esbuild";

const { outputFiles } = await build({
  entryPoints: ["src/page-script.ts"],
  bundle: true,
  minify: true,
  target: "es2022",
  conditions: ["@fe/source"],
  write: false,
});
mkdirSync("generated", { recursive: true });
writeFileSync("generated/script.ts", `export const script: string = ${JSON.stringify(outputFiles[0].text)};\n`);
