export type { Spin } from "./loads/body.ts";
export { type LoadOptions, load } from "./loads/load.ts";
export { type PointMassOptions, pointMass } from "./point-mass.ts";
export { axisymmetric, type PlaneOptions, planeStrain, planeStress, type SolidOptions, solid } from "./solid/solid.ts";
export { type GroundSpringOptions, groundSpring, type SpringOptions, spring } from "./springs.ts";
