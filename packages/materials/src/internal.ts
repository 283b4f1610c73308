// For fe's own packages. These may change in any release.
export { inPlace } from "./adapters/in-place.ts";
export { inPlaneStress, inUniaxialStress } from "./adapters/plane-stress.ts";
export { History } from "./history.ts";
export { type KinematicsName, kinematicsFor, STRETCHES } from "./kinematics.ts";
export { type AtRest, Matter } from "./matter.ts";
export { principalStrains } from "./tensor/principal.ts";
export { StrainMap } from "./tensor/strain-map.ts";
export { traitsOf } from "./traits.ts";
