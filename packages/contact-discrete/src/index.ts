export { activeSet } from "./active-set/active-set.ts";
export { discreteContact } from "./discrete-contact.ts";
export { type LimitOptions, limit } from "./limit.ts";
export type { DiscreteOptions } from "./options.ts";
