export { type TemperatureDependentOptions, temperatureDependent } from "./adapters/temperature-dependent.ts";
export { MaterialError } from "./error.ts";
export { type ElasticOptions, elastic } from "./laws/elastic.ts";
export {
  type OrthotropicOptions,
  orthotropic,
  type TransverselyIsotropicOptions,
  transverselyIsotropic,
} from "./laws/orthotropic.ts";
export { type MooneyRivlinOptions, mooneyRivlin, type NeoHookeanOptions, neoHookean } from "./laws/rubber.ts";
export { type VonMisesOptions, vonMises } from "./laws/von-mises.ts";
export { type InternalVariable, type Material, type MaterialPoint, materialPoint, type Rayleigh } from "./material.ts";
export { TENSOR_COMPONENTS, vonMisesStress } from "./tensor/components.ts";
