import { type Selection, selectNodes } from "@fe/mesh";
import {
  type Context,
  describeSelection,
  type Face,
  facesOf,
  InputError,
  type Plan,
  requireCells,
  requireOutside,
} from "@fe/model";

/** Two surfaces that may touch. Every formulation takes these options. */
export interface ZoneOptions {
  /** Its points are kept out of the master. The finer or more curved surface makes the better slave. */
  readonly slave: Selection;
  readonly master: Selection;
  /** Slave nodes without contact. Other nodes in the selection do no harm. */
  readonly exclude?: Selection;
  /**
   * How far outside the master's border, in a face's reference coordinates, a point still counts and is pulled back to
   * the border. Default 0.5, a quarter of a segment.
   */
  readonly edgeExtension?: number;
  /** Interpolates normals that are averaged at the nodes, so that they turn smoothly from face to face. */
  readonly smoothNormals?: boolean;
}

/** A zone on a mesh. The `sign` of each face gives the side that touches. */
export interface Zone {
  readonly options: ZoneOptions;
  readonly slaveFaces: readonly Face[];
  readonly masterFaces: readonly Face[];
  /** The slave nodes that take part. */
  readonly slaveNodes: Int32Array;
}

/** The name under which zones publish their slave faces, so that a node that they share gets its whole area. */
export const SLAVE_FACES = "slaveFaces";

/** Finds the surfaces of a zone, and which of their sides touch. Throws an InputError if they make no zone. */
export function declareZone(plan: Plan, options: ZoneOptions): (context: Context) => Zone {
  const { mesh, dimension } = plan;
  const { slave, master, exclude = [], edgeExtension = 0 } = options;
  if (!(edgeExtension >= 0)) throw new InputError(`edgeExtension is ${edgeExtension}, but must be zero or more`);
  const slaveCells = requireCells(mesh, slave, dimension - 1);
  const masterCells = requireCells(mesh, master, dimension - 1);
  plan.addGiven({ name: SLAVE_FACES, cells: new Set(slaveCells), value: 1 });

  return (context) => {
    const [slaveFaces, masterFaces] = [slaveCells, masterCells].map((cells) => facesOf(context, cells));
    requireOutside(mesh, [...slaveFaces, ...masterFaces]);
    // A node of both surfaces, such as the tip of a crack, cannot pass through itself.
    const left = new Set([...selectNodes(mesh, exclude), ...nodesOfFaces(masterFaces)]);
    const slaveNodes = nodesOfFaces(slaveFaces).filter((node) => !left.has(node));
    if (slaveNodes.length === 0) {
      throw new InputError(`every node of ${describeSelection(slave)} is excluded, or belongs to the master too`);
    }
    return { options, slaveFaces, masterFaces, slaveNodes };
  };
}

/** Sorted and unique. */
export function nodesOfFaces(faces: readonly Face[]): Int32Array {
  return Int32Array.from(new Set(faces.flatMap(({ nodes }) => Array.from(nodes)))).sort();
}
