export type { Ply, SectionOptions, Strength } from "./section/layup.ts";
export { type ShellOptions, shell } from "./shell.ts";
