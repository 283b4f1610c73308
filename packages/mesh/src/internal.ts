// For fe's own packages. These may change in any release.
export { suggestion } from "./error.ts";
export { sortedSet } from "./index-sets.ts";
export { bytesOf, concatenated } from "./io/bytes.ts";
export { FORMAT_VERSION, SIGNATURE } from "./io/signature.ts";
export { gaussLegendre } from "./quadrature/gauss.ts";
export { type CellsAtNodes, cellsAtNodes, cellsBehind } from "./topology.ts";
