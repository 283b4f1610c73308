import { box, type CellType, type Mesh, mapNodes, rectangle } from "@fe/mesh";
import { addScaled } from "@fe/model/internal";
import type { Random } from "./random.ts";

/** How far a corner strays from its lattice, in divisions. More could turn a tetrahedron inside out. */
const JITTER = 0.15;

/** The unit square or cube, graded at random and with its corners out of line. Its sides stay flat. */
export function irregularBody(random: Random, name: string, cell: CellType, divisions: readonly number[]): Mesh {
  const lattice = (divisions.length === 3 ? box : rectangle)({ name, to: divisions, divisions, cell });
  const gradings = divisions.map(() => random.between(-0.4, 0.4));
  const corners = new Map<string, number[]>();

  function cornerAt(indices: readonly number[]): number[] {
    const corner =
      corners.get(`${indices}`) ??
      indices.map((index, axis) => {
        const inside = index > 0 && index < divisions[axis];
        const share = (index + (inside ? random.between(-JITTER, JITTER) : 0)) / divisions[axis];
        return share + gradings[axis] * share * (1 - share);
      });
    corners.set(`${indices}`, corner);
    return corner;
  }

  // Blending the corners of each division keeps midside nodes in the middle of their edges.
  return mapNodes(lattice, (point) => {
    const first = divisions.map((count, axis) => Math.min(count - 1, Math.floor(point[axis])));
    const image = divisions.map(() => 0);
    for (let corner = 0; corner < 2 ** divisions.length; corner++) {
      const indices = first.map((index, axis) => index + ((corner >> axis) & 1));
      const weight = indices.reduce((product, index, axis) => product * (1 - Math.abs(point[axis] - index)), 1);
      addScaled(image, weight, cornerAt(indices));
    }
    return image;
  });
}
