import type { Zone } from "@fe/contact";
import { cornerFace } from "@fe/contact/internal";
import { type Constraint, type Context, displacement } from "@fe/model";
import type { Face } from "@fe/model/internal";

/** Under a uniform pressure the corners of a solid's QUAD8 face pull, which contact at nodes cannot do. */
const needsTying = ({ reference, solids }: Face) => reference.type === "QUAD8" && solids > 0;

/** The face that takes part in contact: a tied QUAD8 is its four corners. */
const contactFace = (face: Face) => (needsTying(face) ? cornerFace(face) : face);

/**
 * The face over which forces become a pressure. A shell's centre nodes follow the others, so only a smoothed one is
 * unique.
 */
export const pressureFace = (face: Face) => (face.part?.sheet?.followers ? cornerFace(face) : contactFace(face));

/** The zone without the midside nodes of its QUAD8 faces, and the links that tie those to the mean of their corners. */
export function tieMidsides({ unknowns }: Context, zone: Zone): { zone: Zone; constraints: Constraint[] } {
  const ends = new Map<number, number[]>();
  for (const { nodes, reference } of [...zone.slaveFaces, ...zone.masterFaces].filter(needsTying)) {
    for (let a = 4; a < 8; a++)
      ends.set(
        nodes[a],
        reference.parents[a].map((corner) => nodes[corner]),
      );
  }
  const constraints = [...ends].flatMap(([middle, corners]) =>
    displacement.components.map(
      (name): Constraint => ({
        kind: "weak",
        unknowns: [middle, ...corners].map((node) => unknowns.find(node, name)),
        coefficients: [1, -0.5, -0.5],
      }),
    ),
  );
  const slaveNodes = zone.slaveNodes.filter((node) => !ends.has(node));
  const [slaveFaces, masterFaces] = [zone.slaveFaces, zone.masterFaces].map((faces) => faces.map(contactFace));
  return { zone: { ...zone, slaveNodes, slaveFaces, masterFaces }, constraints };
}
