export { continuousContact } from "./continuous-contact.ts";
export type { ContinuousOptions } from "./options.ts";
export type { QuadratureOptions } from "./rules.ts";
