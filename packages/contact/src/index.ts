export { NodePairing } from "./pairing/node-pairing.ts";
export type { Match, Pair } from "./pairing/pair.ts";
export { contactOutputs, type NodeResult } from "./results/outputs.ts";
export { declareZone, nodesOfFaces, type Zone, type ZoneOptions } from "./zone.ts";
