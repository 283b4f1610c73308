export { type ConductionOptions, conduction } from "./conduction.ts";
export { type ContactConductionOptions, contactConduction, type Touch } from "./contact-conduction.ts";
export { type HeatExchangeOptions, heatExchange } from "./heat-exchange.ts";
export { type HeatLoadOptions, heatLoad } from "./heat-load.ts";
export type { ThermalMaterial } from "./material.ts";
export { temperature } from "./temperature.ts";
