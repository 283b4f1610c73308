import * as z from "zod";
import { object, selection, value } from "./building-blocks.ts";

/** A constant of a material. */
export const property = z
  .union([z.number(), z.string()], { error: "must be a number or an expression" })
  .meta({ id: "property", description: "A number, or an expression in the temperature T" });

export const thermalProperties = {
  conductivity: z
    .union([property, z.tuple([property, property, property])], { error: "must be one value, or a list of three" })
    .optional(),
  heatCapacity: property.optional().describe("For each unit of volume"),
  enthalpy: z.string().optional().describe("An expression in T, in place of the heatCapacity"),
  latentHeat: object({ heat: z.number(), from: z.number(), to: z.number() }).optional(),
};

export const heatLoads = {
  heatFlux: value.optional().describe("For each unit of area, positive inwards"),
  heatSource: value.optional().describe("For each unit of volume"),
  convection: object({ coefficient: value, temperature: value }).optional(),
  radiation: object({
    emissivity: value,
    temperature: value,
    stefanBoltzmann: z.number().describe("In the study's units: 5.670374e-8 for W, m and K"),
    absoluteZero: z.number().describe("0 for kelvins, and -273.15 for degrees Celsius"),
  }).optional(),
  exchange: object({ to: selection, coefficient: value, searchDistance: z.number().optional() })
    .optional()
    .describe("With a wall that faces this one"),
};
