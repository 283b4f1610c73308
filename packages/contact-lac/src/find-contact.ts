import { MasterSurface, View } from "@fe/contact/internal";
import { cellOf, type Mesh, nodesOf, nodesOfCells, type Selection, selectCells, selectNodes, skin } from "@fe/mesh";
import { cellsBehind } from "@fe/mesh/internal";
import { InputError } from "@fe/model";
import { bodiesOf, type Face } from "@fe/model/internal";

/** What the bodies of a mesh are made of. */
export interface FindContactOptions {
  /** The cells that are solids. Default: all of the highest dimension. */
  readonly solids?: Selection;
  /** The faces that are shells. Default: none. */
  readonly shells?: Selection;
  /**
   * Where to look for rigid surfaces, which are faces that share no node with a solid or a shell. Default: everywhere.
   */
  readonly rigid?: Selection;
  /** Surfaces that are glued, such as both sides of a tie. Each entry makes one body of all that it touches. */
  readonly joined?: readonly Selection[];
  /** Whether a body may touch itself. Default true. */
  readonly selfContact?: boolean;
}

/** The zones of a mesh, and the mesh to build the model on. */
export interface FoundContact {
  /** The given mesh with a group for each surface. Its nodes and cells keep their indices. */
  readonly mesh: Mesh;
  /** For `lacContact`. Each is named after the body that is its slave. */
  readonly zones: readonly { readonly name: string; readonly slave: string; readonly master: readonly string[] }[];
  /** The choice in words, a line for each zone. */
  readonly report: readonly string[];
}

interface Surface {
  readonly name: string;
  readonly group: string;
  readonly faces: readonly Face[];
}

/**
 * Finds the bodies of a mesh, and zones that keep each out of all others. Of two bodies, the slave is the one whose
 * faces are smaller where it comes nearest to another. Throws an InputError if nothing could touch.
 */
export function findContact(given: Mesh, options: FindContactOptions = {}): FoundContact {
  const { solids = { all: true }, shells = [], rigid = { all: true }, joined = [], selfContact = true } = options;
  const dimension = selectCells(given, shells, 2).length + selectCells(given, solids, 3).length > 0 ? 3 : 2;
  const sheets = selectCells(given, shells, dimension - 1);
  const filled = selectCells(given, solids, dimension);
  const cells = Int32Array.from([...filled, ...sheets]);
  const glued = joined.map((on) => selectNodes(given, on));
  const [bodyOf, isGlued] = [bodiesOf(given, cells, glued), new Set(glued.flatMap((nodes) => [...nodes]))];
  const bodyAt = (mesh: Mesh, cell: number) => bodyOf[nodesOf(mesh, cell)[0]];
  const solid = { ...given, cellGroups: new Map([["solids", filled]]), nodeGroups: new Map() };
  const skinned = filled.length > 0 ? skin(solid, { name: "skin", of: "solids" }) : solid;
  const outside = filled.length > 0 ? selectCells(skinned, "skin") : [];
  const { count } = cellsBehind(given, sheets, filled);
  const free = Int32Array.from([...outside, ...sheets.filter((_, k) => count[k] === 0)]).filter(
    (cell) => !nodesOf(skinned, cell).every((node) => isGlued.has(node)),
  );

  const cellGroups = new Map(given.cellGroups);
  const mesh = { ...skinned, cellGroups, nodeGroups: given.nodeGroups };
  const surfaceOf = (name: string, some: Int32Array): Surface => {
    let group = `${name}.skin`;
    while (cellGroups.has(group) || given.nodeGroups.has(group)) group += "'";
    cellGroups.set(group, some);
    const faceOf = (cell: number): Face => ({
      cell,
      reference: cellOf(mesh, cell),
      nodes: nodesOf(mesh, cell),
      solids: 0,
      sign: 1,
    });
    return { name, group, faces: Array.from(some, faceOf) };
  };
  const bodies = [...new Set(free.map((cell) => bodyAt(mesh, cell)))].map((body, b) =>
    surfaceOf(
      nameOf(
        given,
        cells.filter((cell) => bodyAt(given, cell) === body),
      ) ?? `body ${b + 1}`,
      free.filter((cell) => bodyAt(mesh, cell) === body),
    ),
  );
  const inSolids = new Set(nodesOfCells(given, cells));
  const bare = selectCells(given, rigid, dimension - 1).filter(
    (cell) => !nodesOf(given, cell).some((node) => inSolids.has(node)),
  );
  const walls = bare.length > 0 ? [surfaceOf(nameOf(given, bare) ?? "rigid faces", bare)] : [];

  const choices = bodies
    .map((slave) => ({ slave, size: sizeNear(mesh, slave, [...bodies, ...walls]) }))
    .sort((a, b) => a.size - b.size)
    .map((choice, k, all) => ({
      ...choice,
      masters: [...all.slice(k + 1).map(({ slave }) => slave), ...walls, ...(selfContact ? [choice.slave] : [])],
    }))
    .filter(({ masters }) => masters.length > 0);
  if (choices.length === 0) throw new InputError("the mesh has no two bodies that could touch");
  const list = new Intl.ListFormat("en");
  return {
    mesh,
    zones: choices.map(({ slave, masters }) => ({
      name: slave.name,
      slave: slave.group,
      master: masters.map(({ group }) => group),
    })),
    report: choices.map(({ slave, size, masters }) => {
      const others = list.format(masters.map((master) => (master === slave ? "itself" : JSON.stringify(master.name))));
      return `${JSON.stringify(slave.name)} (${slave.faces.length} faces, of size ${size.toPrecision(3)}) is slave to ${others}`;
    }),
  };
}

/** The first group that holds just these cells, of all cells of their dimension. */
function nameOf(mesh: Mesh, cells: Int32Array): string | undefined {
  const { dimension } = cellOf(mesh, cells[0]);
  return [...mesh.cellGroups.keys()].find((name) => {
    const group = selectCells(mesh, name, dimension);
    return group.length === cells.length && group.every((cell, k) => cell === cells[k]);
  });
}

/** The mean size of the faces that come about as near to another surface as any does. */
function sizeNear({ coordinates }: Mesh, own: Surface, all: readonly Surface[]): number {
  const others = new MasterSurface(
    all.flatMap((surface) => (surface === own ? [] : surface.faces)),
    coordinates,
  );
  const faces = own.faces.map((face) => {
    const { origin, size } = new View(face, coordinates);
    return { size, distance: others.nearest(origin)?.distance ?? 0 };
  });
  const least = faces.reduce((nearest, { distance }) => Math.min(nearest, distance), Infinity);
  const near = faces.filter(({ distance, size }) => distance <= least + 0.25 * size);
  return near.reduce((sum, { size }) => sum + size / near.length, 0);
}
