// For fe's own packages. These may change in any release.
export { suggestion } from "./error.ts";
export { gaussLegendre } from "./quadrature/gauss.ts";
export { type CellsAtNodes, cellsAtNodes, cellsBehind } from "./topology.ts";
