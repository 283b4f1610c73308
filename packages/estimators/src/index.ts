export { type ErrorEstimateOptions, errorEstimate } from "./error-estimate.ts";
export { type PlasticityIndicatorsOptions, plasticityIndicators } from "./plasticity-indicators.ts";
