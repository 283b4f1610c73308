export { type GridOptions, grid } from "./grid.ts";
export { axisymmetricShell, type LineShellOptions, planeStrainShell, planeStressShell } from "./line-shell.ts";
export { type PlateOptions, plate } from "./plate.ts";
export type { Ply, SectionOptions, Strength } from "./section/layup.ts";
export { type ShellOptions, shell } from "./shell.ts";
export { type SolidShellOptions, solidShell } from "./solid-shell.ts";
