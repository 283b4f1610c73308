export { type ElasticOptions, elastic } from "./elastic.ts";
export { MaterialError } from "./error.ts";
export { type Material, type MaterialPoint, materialPoint } from "./material.ts";
export { inPlaneStress } from "./plane-stress.ts";
export { TENSOR_COMPONENTS, vonMisesStress } from "./tensor.ts";
