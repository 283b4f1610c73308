import { cellLabel, nodesOf, nodesOfCells, selectCells, selectNodes } from "@fe/mesh";
import { type Context, displacement, InputError, type Plan, requireCells, requireNodes } from "@fe/model";
import { describeSelection, type Face, facesOf, requireOutside } from "@fe/model/internal";
import { checkOptions, type ZoneOptions } from "./options.ts";
import { turnTowards, warnOfSecondSide } from "./sides.ts";
import { halvesOf, nodalHalves, type Side } from "./thickness.ts";

/** A zone on a mesh. The `sign` of each face gives the side that touches. */
export interface Zone {
  readonly options: ZoneOptions;
  /** None if the slave is bare nodes. */
  readonly slaveFaces: readonly Side[];
  readonly masterFaces: readonly Side[];
  /** The slave nodes that take part. */
  readonly slaveNodes: Int32Array;
  /** Half the thickness at those that have one which counts. */
  readonly slaveHalves: ReadonlyMap<number, number>;
}

/** A zone before the unknowns are numbered. */
export interface DeclaredZone {
  readonly slaveNodes: Int32Array;
  readonly slaveCells: Int32Array;
  /** Finds which side of each face touches. */
  build(context: Context): Zone;
}

/** What a formulation can do beyond keeping two distinct meshes apart. */
interface Abilities {
  /** Nodes and faces may belong to both surfaces, and still take part. */
  readonly selfContact?: boolean;
  /** A shell may be touched on both sides, and not only on the one that is turned to the other surface. */
  readonly bothSides?: boolean;
  /** The master is not in the mesh, so `master` selects nothing. */
  readonly masterless?: boolean;
}

/** The name under which zones publish their slave faces, so that a node that they share gets its whole area. */
export const SLAVE_FACES = "slaveFaces";

/**
 * Finds the surfaces of a zone. Nodes of theirs that are in no part become a rigid surface, which only its supports
 * move. Throws an InputError if the options make no zone.
 */
export function declareZone(
  plan: Plan,
  options: ZoneOptions,
  { selfContact, masterless, bothSides }: Abilities = {},
): DeclaredZone {
  const { mesh, dimension } = plan;
  const { slave, master, exclude = [], thickness = "both" } = options;
  checkOptions(options, dimension);
  const slaveCells = selectCells(mesh, slave, dimension - 1);
  const masterCells = masterless ? new Int32Array() : requireCells(mesh, master, dimension - 1);
  const allSlaves = slaveCells.length > 0 ? nodesOfCells(mesh, slaveCells) : requireNodes(mesh, slave);
  const masterNodes = nodesOfCells(mesh, masterCells);
  if (slaveCells.length === 0 && (options.normal === "slave" || options.normal === "mean")) {
    throw new InputError(`${describeSelection(slave)} is bare nodes, which have no normal`);
  }
  // A node of both surfaces, such as the tip of a crack, cannot pass through itself.
  const left = new Set([...selectNodes(mesh, exclude), ...(selfContact ? [] : masterNodes)]);
  const slaveNodes = allSlaves.filter((node) => !left.has(node));
  if (slaveNodes.length === 0)
    throw new InputError(`every node of ${describeSelection(slave)} is excluded, or belongs to the master too`);
  plan.addPassiveUnknowns(displacement, [...allSlaves, ...masterNodes]);
  plan.addGiven({ name: SLAVE_FACES, cells: new Set(slaveCells), value: 1 });

  function build(context: Context): Zone {
    if (slaveCells.length === 0 && selectCells(mesh, slave, dimension).length > 0) {
      context.warn(
        `${describeSelection(slave)} is a body, not its surface, so all its nodes are taken as bare slave nodes`,
      );
    }
    const [slaves, masters] = [slaveCells, masterCells].map((cells) => facesOf(context, cells));
    const cubic = [...slaves, ...masters].find(({ reference }) => reference.order > 2);
    if (cubic)
      throw new InputError(
        `element ${cellLabel(mesh, cubic.cell)} is cubic, but contact takes linear and quadratic faces`,
      );
    requireOutside(
      mesh,
      [...slaves, ...masters].filter(({ solids }) => solids > 0),
    );
    const thick = (faces: readonly Face[], whose: "slave" | "master"): readonly Side[] =>
      thickness === "both" || thickness === whose
        ? faces.map((face) => ({ ...face, halves: halvesOf(context, face) }))
        : faces;
    const masterFaces = thick(turnTowards(context, masters, slaves, allSlaves), "master");
    // By now the master knows its outside as well as any solid does.
    const facing = masterFaces.map((face) => ({ ...face, solids: 1 }));
    const slaveFaces = thick(turnTowards(context, slaves, facing, masterNodes), "slave");
    const around = (kind: "sheet" | "line") => cellsAround(context, slaveNodes, kind);
    const bare = () => [...turnTowards(context, around("sheet"), facing, masterNodes), ...around("line")];
    const slaveHalves = nodalHalves(slaves.length > 0 ? slaveFaces : thick(bare(), "slave"));
    const zone = { options, slaveFaces, masterFaces, slaveNodes, slaveHalves };
    if (!bothSides) warnOfSecondSide(context, zone);
    return zone;
  }
  return { slaveNodes, slaveCells, build };
}

/** For a formulation that integrates over the slave. */
export function requireSlaveFaces({ slaveCells }: DeclaredZone, { slave }: Pick<ZoneOptions, "slave">): void {
  if (slaveCells.length === 0)
    throw new InputError(`${describeSelection(slave)} holds no faces: bare nodes need the discrete formulation`);
}

/** The cells of shells, or of beams, that have one of these nodes. */
function cellsAround(context: Context, nodes: Int32Array, kind: "sheet" | "line"): Face[] {
  const wanted = new Set(nodes);
  const cells = Int32Array.from(context.parts.flatMap((part) => (part[kind] ? [...part.cells] : [])));
  return facesOf(
    context,
    cells.filter((cell) => nodesOf(context.mesh, cell).some((node) => wanted.has(node))),
  );
}

/** Sorted and unique. */
export function nodesOfFaces(faces: readonly Face[]): Int32Array {
  return Int32Array.from(new Set(faces.flatMap(({ nodes }) => Array.from(nodes)))).sort();
}
