// For fe's own packages. These may change in any release.
export { nearestName, suggestion } from "./error.ts";
export { gaussLegendre } from "./quadrature/gauss.ts";
export { type CellsAtNodes, type CellsBehind, cellsAtNodes, cellsBehind } from "./topology.ts";
