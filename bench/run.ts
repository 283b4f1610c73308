// Runs the comparison with the peers, or the benchmarks that are named: `pnpm bench scale gauntlet`.
import { setFlagsFromString } from "node:v8";
import { benchmarkAlgorithms } from "./algorithms.ts";
import { benchmarkAssembly } from "./assembly.ts";
import { benchmarkFactorization } from "./factorization.ts";
import { runGauntlet } from "./gauntlet.ts";
import { benchmarkModes, benchmarkPeers } from "./peers.ts";
import { benchmarkReading } from "./reading.ts";
import { benchmarkScale } from "./scale.ts";
import { benchmarkSearch } from "./search.ts";
import { benchmarkViewer } from "./viewer.ts";

// As the fe command does: Node 20 keeps fused multiply-add behind this flag.
if (process.versions.node.startsWith("20.")) setFlagsFromString("--experimental-wasm-relaxed-simd");

const benchmarks: Record<string, () => unknown> = {
  peers: benchmarkPeers,
  modes: benchmarkModes,
  scale: benchmarkScale,
  factorization: benchmarkFactorization,
  assembly: benchmarkAssembly,
  reading: benchmarkReading,
  viewer: benchmarkViewer,
  search: benchmarkSearch,
  algorithms: benchmarkAlgorithms,
  gauntlet: runGauntlet,
};
const wanted = process.argv.slice(2);
for (const name of wanted.length > 0 ? wanted : ["peers"]) {
  if (!Object.hasOwn(benchmarks, name)) throw new Error(`The benchmarks are ${Object.keys(benchmarks).join(", ")}.`);
  console.log(`\n== ${name}`);
  await benchmarks[name]();
}
