// Compiles `assembly/` into `generated/kernels.ts`, which holds each variant as text so that any bundler can embed it.

import { mkdirSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import asc from "assemblyscript/asc";

const root = fileURLToPath(new URL("..", import.meta.url));
const common = "assembly/index.ts -O3 --noAssert --runtime stub --use abort= --importMemory --noExportMemory";

async function compile(features, shared) {
  const options = `${common} --initialMemory 1 --maximumMemory 65536 --enable ${features} --outFile kernels.wasm`;
  let binary;
  const { error, stderr } = await asc.main(
    [...options.split(" "), "--baseDir", root, ...(shared ? ["--sharedMemory"] : [])],
    { writeFile: (_name, contents) => (binary = contents) },
  );
  if (error) throw new Error(`The kernels do not compile:\n${stderr}`);
  return Buffer.from(binary).toString("base64");
}

const binaries = {};
for (const [name, features] of Object.entries({ simd: "simd,threads", fma: "simd,threads,relaxed-simd" })) {
  binaries[name] = { shared: await compile(features, true), unshared: await compile(features, false) };
}
mkdirSync(`${root}generated`, { recursive: true });
writeFileSync(`${root}generated/kernels.ts`, `export const binaries = ${JSON.stringify(binaries, null, 2)};\n`);
