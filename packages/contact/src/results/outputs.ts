import {
  type Context,
  displacement,
  type Face,
  facesOf,
  fieldOutput,
  type Output,
  type Quantity,
  type State,
} from "@fe/model";
import { SLAVE_FACES, type Zone } from "../zone.ts";
import { perArea } from "./pressure.ts";

/** What a formulation finds at a slave node. */
export interface NodeResult {
  /** Negative in overlap. */
  readonly gap: number;
  /** Positive in compression. */
  readonly normalForce: number;
}

const scalar = (name: string, combine: Quantity["combine"]): Quantity => ({ name, components: [], combine });

/**
 * The fields of a zone, the same for every formulation. `results` gives those of the zone's slave nodes in the last
 * converged state. `carrier` gives the face whose shape functions spread the forces, where that is not the mesh's own.
 */
export function contactOutputs(
  context: Context,
  zone: Zone,
  results: () => readonly NodeResult[],
  carrier: (face: Face) => Face = (face) => face,
): Output[] {
  const { mesh, givens, axisymmetric } = context;
  const byNode = (read: (result: NodeResult) => number) =>
    new Map(results().map((result, s) => [zone.slaveNodes[s], read(result)]));

  const pressureOn = (positions: Float64Array) => {
    const cells = new Set(givens.flatMap(({ name, cells }) => (name === SLAVE_FACES ? [...cells] : [])));
    const faces = facesOf(context, Int32Array.from(cells));
    const pressures = perArea(
      byNode(({ normalForce }) => normalForce),
      faces.map(carrier),
      positions,
      axisymmetric,
    );
    return fillMidsides(pressures, faces);
  };
  const deformed = (state: State) => {
    const positions = mesh.coordinates.slice();
    fieldOutput("", displacement, context.unknowns, ({ values }) => values).contribute(state, (node, motion) => {
      for (let i = 0; i < 3; i++) positions[3 * node + i] += motion[i];
    });
    return positions;
  };
  const forces = () => {
    const idle = zone.slaveFaces.flatMap(({ nodes }) => Array.from(nodes, (node) => [node, 0] as const));
    return new Map([...idle, ...byNode(({ normalForce }) => normalForce)]);
  };

  const output = (quantity: Quantity, compute: (state: State) => ReadonlyMap<number, number>): Output => ({
    quantity,
    contribute(state, add) {
      for (const [node, value] of compute(state)) add(node, [value]);
    },
  });
  return [
    output(scalar("contactPressure", "sum"), () => pressureOn(mesh.coordinates)),
    output(scalar("trueContactPressure", "sum"), (state) => pressureOn(deformed(state))),
    output(scalar("contactNormalForce", "sum"), forces),
    output(scalar("gap", "min"), () =>
      fillMidsides(
        byNode(({ gap }) => gap),
        zone.slaveFaces,
      ),
    ),
  ];
}

/** Gives a node between corners their mean, if it has no value and they all have one. */
function fillMidsides(values: Map<number, number>, faces: readonly Face[]): Map<number, number> {
  for (const { nodes, reference } of faces) {
    for (let a = reference.cornerCount; a < nodes.length; a++) {
      const parents = reference.parents[a];
      const mean = parents.reduce((sum, corner) => sum + (values.get(nodes[corner]) ?? Number.NaN) / parents.length, 0);
      if (!values.has(nodes[a]) && !Number.isNaN(mean)) values.set(nodes[a], mean);
    }
  }
  return values;
}
