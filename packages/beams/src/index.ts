export { type BarOptions, bar } from "./bar.ts";
export { type BeamOptions, beam } from "./beam.ts";
export { type CableOptions, cable } from "./cable.ts";
export { type MeshedSection, sectionOfMesh } from "./section/meshed.ts";
export type { BeamSection } from "./section/shapes.ts";
