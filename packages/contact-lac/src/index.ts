export { type EdgeLinkOptions, edgeLink } from "./edge-link.ts";
export { type FindContactOptions, type FoundContact, findContact } from "./find-contact.ts";
export { lacContact } from "./lac-contact.ts";
export type { RigidShape } from "./masters/shapes.ts";
export type { LacOptions } from "./options.ts";
export { type TieOptions, tieLink } from "./tie.ts";
