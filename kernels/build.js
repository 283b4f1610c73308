// Compiles the `assembly/` of the package that runs it into `generated/kernels.ts`, which holds the result as text so
// that any bundler can embed it. With `--variants`, there is one for each kind of engine and of memory, which the
// caller lends.

import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

async function compile(options) {
  let binary;
  const { error, stderr } = await asc.main(
    `assembly/index.ts -O3 --noAssert --runtime stub --use abort= --outFile kernels.wasm ${options}`.split(" "),
    { writeFile: (_name, contents) => (binary = contents) },
  );
  if (error) throw new Error(`The kernels do not compile:\n${stderr}`);
  return Buffer.from(binary).toString("base64");
}

async function variants() {
  // Without `--zeroFilledMemory`, each instance would clear the static data, which other threads may be using by then.
  const memory = "--importMemory --zeroFilledMemory --noExportMemory --initialMemory 1 --maximumMemory 65536";
  const binaries = {};
  for (const [name, features] of Object.entries({ simd: "simd,threads", fma: "simd,threads,relaxed-simd" })) {
    const options = `${memory} --enable ${features}`;
    binaries[name] = { shared: await compile(`${options} --sharedMemory`), unshared: await compile(options) };
  }
  return `export const binaries = ${JSON.stringify(binaries, null, 2)};\n`;
}

/** Its memory of 512 KiB is its own, and never grows. */
async function single() {
  const binary = await compile("--enable simd --initialMemory 8 --maximumMemory 8");
  const bytes = `Uint8Array.from(atob("${binary}"), (letter) => letter.charCodeAt(0))`;
  return `export const compile = () => new WebAssembly.Module(${bytes});\n`;
}

mkdirSync("generated", { recursive: true });
writeFileSync("generated/kernels.ts", await (process.argv.includes("--variants") ? variants() : single()));
