import type { Material } from "./material.ts";

/** Which loads act on a part of these materials: those on mass, and a temperature. */
export function traitsOf(materials: readonly Material[]): { hasMass: boolean; expands: boolean } {
  return {
    hasMass: materials.some(({ density }) => density !== undefined),
    expands: materials.some(({ thermalStrain, dependsOnTemperature }) => thermalStrain || dependsOnTemperature),
  };
}
