export { type DiscreteOptions, discreteContact } from "./discrete-contact.ts";
