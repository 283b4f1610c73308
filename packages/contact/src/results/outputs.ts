import { type Context, displacement, type Output, type Quantity, type State, type Term, type Vector } from "@fe/model";
import { type Face, facesOf } from "@fe/model/internal";
import { OPEN } from "../law/statuses.ts";
import { SLAVE_FACES, type Zone } from "../zone/zone.ts";
import { nodalAreas, perArea } from "./pressure.ts";

/** What a formulation finds at a slave node. Forces are those on the slave. */
export interface NodeResult {
  /** Negative in overlap, and NaN if there is nothing to measure it to. */
  readonly gap: number;
  /** `OPEN`, `STICKING` or `SLIDING`. */
  readonly status: number;
  /** Positive in compression. */
  readonly normalForce: number;
  /** Per undeformed area, where the formulation has a pressure of its own. By default it follows from the force. */
  readonly pressure?: number;
  readonly tangentForce: Vector;
  /** Normal and tangential together. */
  readonly force: Vector;
  /** The distance that it has slid in contact since the start. */
  readonly slip: number;
}

/** The result of a node that bears no force, and has not slid. */
export function openAt(gap: number): NodeResult {
  return { gap, status: OPEN, normalForce: 0, tangentForce: [0, 0, 0], force: [0, 0, 0], slip: 0 };
}

const scalar = (name: string, combine: Quantity["combine"]): Quantity => ({ name, components: [], combine });
const vector = (name: string): Quantity => ({ name, components: ["x", "y", "z"], combine: "sum" });

function output(quantity: Quantity, compute: (state: State) => ReadonlyMap<number, number | Vector>): Output {
  return {
    quantity,
    contribute(state, add) {
      for (const [node, value] of compute(state)) add(node, typeof value === "number" ? [value] : value);
    },
  };
}

/** The gap of a zone, and its deepest overlap. `gaps` gives those of its slave nodes in the last converged state. */
export function gapResults({ slaveNodes, slaveFaces }: Zone, gaps: () => readonly number[]) {
  const known = () => gaps().flatMap((gap, s) => (Number.isNaN(gap) ? [] : [[slaveNodes[s], gap] as const]));
  const atNodes = () => fillMidsides(new Map(known()), slaveFaces);
  return {
    outputs: [output(scalar("gap", "min"), atNodes)],
    totals: () => ({ penetration: known().reduce((deepest, [, gap]) => Math.max(deepest, -gap), 0) }),
  };
}

/**
 * The fields and totals of a zone, the same for every formulation. `results` gives those of its slave nodes in the last
 * converged state. `carrier` gives the face whose shape functions spread the forces, where that is not the mesh's own.
 */
export function contactResults(
  context: Context,
  zone: Zone,
  results: () => readonly NodeResult[],
  carrier: (face: Face) => Face = (face) => face,
): Pick<Term, "outputs" | "totals"> {
  const { mesh, givens, axisymmetric } = context;
  const byNode = <T>(read: (result: NodeResult) => T) =>
    new Map(results().map((result, s) => [zone.slaveNodes[s], read(result)]));
  /** The nodes that take no part have no force. */
  const forces = <T>(read: (result: NodeResult) => T) => {
    const idle = zone.slaveFaces.flatMap(({ nodes }) => Array.from(nodes, (node) => [node, read(openAt(0))] as const));
    return new Map([...idle, ...byNode(read)]);
  };
  /** The nodes that the carriers leave out hand their shares to their corners. */
  const carried = (read: (result: NodeResult) => number) => {
    const values = byNode(read);
    for (const face of zone.slaveFaces) {
      const { nodes, reference } = face;
      for (let a = carrier(face).nodes.length; a < nodes.length; a++) {
        const share = (values.get(nodes[a]) ?? 0) / reference.parents[a].length;
        for (const corner of reference.parents[a]) values.set(nodes[corner], (values.get(nodes[corner]) ?? 0) + share);
        values.delete(nodes[a]);
      }
    }
    return values;
  };
  const pressureOn = (positions: Float64Array) => {
    const faces = facesOf(
      context,
      Int32Array.from(new Set(givens.flatMap(({ name, cells }) => (name === SLAVE_FACES ? [...cells] : [])))),
    );
    const all = nodalAreas(faces.map(carrier), positions, axisymmetric);
    const pressures = perArea(
      carried(({ normalForce }) => normalForce),
      all,
    );
    for (const [node, pressure] of byNode((result) => result.pressure)) {
      if (pressure !== undefined)
        pressures.set(node, (pressure * (areas.get(node)?.around ?? 0)) / (all.get(node)?.around ?? 1));
    }
    const own = forces(() => 0);
    return new Map([...fillMidsides(pressures, faces)].filter(([node, pressure]) => own.has(node) || pressure !== 0));
  };
  const table = context.unknowns.table(displacement);
  const deformed = ({ values }: State) => mesh.coordinates.map((x, k) => x + (table[k] < 0 ? 0 : values[table[k]]));
  const gaps = gapResults(zone, () => results().map(({ gap }) => gap));
  const areas = nodalAreas(zone.slaveFaces.map(carrier), mesh.coordinates, axisymmetric);
  const sum = (read: (result: NodeResult) => number) => results().reduce((total, result) => total + read(result), 0);

  return {
    outputs: [
      ...gaps.outputs,
      output(scalar("contactStatus", "max"), () =>
        fillMidsides(
          byNode(({ status }) => status),
          zone.slaveFaces,
          Math.min,
        ),
      ),
      output(scalar("contactPressure", "sum"), () => pressureOn(mesh.coordinates)),
      output(scalar("trueContactPressure", "sum"), (state) => pressureOn(deformed(state))),
      output(scalar("contactNormalForce", "sum"), () => forces(({ normalForce }) => normalForce)),
      output(vector("contactTangentForce"), () => forces(({ tangentForce }) => tangentForce)),
      output(vector("contactForce"), () => forces(({ force }) => force)),
      output(scalar("slip", "max"), () =>
        fillMidsides(
          byNode(({ slip }) => slip),
          zone.slaveFaces,
        ),
      ),
    ],
    totals() {
      const [forceX, forceY, forceZ] = [0, 1, 2].map((i) => sum(({ force }) => force[i]));
      const closed = [...carried(({ status }) => Number(status !== OPEN))].filter(([, share]) => share > 0);
      const area = closed.reduce((total, [node]) => total + (areas.get(node)?.area ?? 0), 0);
      return {
        force: Math.hypot(forceX, forceY, forceZ),
        forceX,
        forceY,
        forceZ,
        normalForce: sum(({ normalForce }) => normalForce),
        area,
        ...gaps.totals(),
      };
    },
  };
}

const mean = (...values: number[]) => values.reduce((sum, value) => sum + value) / values.length;

/** Gives a node between corners a value from theirs, if it has none and they all have one. */
function fillMidsides(values: Map<number, number>, faces: readonly Face[], combine = mean): Map<number, number> {
  for (const { nodes, reference } of faces) {
    for (let a = reference.cornerCount; a < nodes.length; a++) {
      const value = combine(...reference.parents[a].map((corner) => values.get(nodes[corner]) ?? Number.NaN));
      if (!values.has(nodes[a]) && !Number.isNaN(value)) values.set(nodes[a], value);
    }
  }
  return values;
}
