export { continuousContact } from "./continuous-contact.ts";
export type { ContinuousOptions } from "./options.ts";
export type { Quadrature } from "./rules.ts";
