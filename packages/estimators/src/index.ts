export { type ErrorEstimateOptions, errorEstimate } from "./error-estimate.ts";
export { type PlasticityIndicatorOptions, plasticityIndicators } from "./plasticity-indicators.ts";
