export { bucklingPairs } from "./eigen/buckling.ts";
export { type DampedPair, dampedPairs } from "./eigen/damped.ts";
export { EigenError, type EigenOptions, type Eigenpair } from "./eigen/pencil.ts";
export { type Spectrum, vibrationPairs } from "./eigen/vibration.ts";
