import type { TractionOptions, ZoneOptions } from "@fe/contact";
import type { QuadratureOptions } from "./rules.ts";

/** A zone, the laws of its tractions, and how its slave is integrated. */
export interface ContinuousOptions extends ZoneOptions, TractionOptions {
  readonly quadrature?: QuadratureOptions;
}
