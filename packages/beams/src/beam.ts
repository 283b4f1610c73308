import { nodesOfCells } from "@fe/mesh";
import {
  type Context,
  displacement,
  InputError,
  internalForce,
  rotation,
  type State,
  type Term,
  type TermDefinition,
} from "@fe/model";
import { givenAt, requireChoice, unknownsOfNodes } from "@fe/model/internal";
import { type AxisOptions, axesOf } from "./beam/axis.ts";
import { intensitiesOf, nodalLoadsOf, wrenchesOf } from "./beam/loads.ts";
import { geometricStiffnessOf, massOf } from "./beam/matrices.ts";
import { beamOutputs } from "./beam/outputs.ts";
import { type Makeup, Span } from "./beam/span.ts";
import { type MemberOptions, memberCells, memberPart, moduliOf } from "./member.ts";
import { constantsAt, isTapered } from "./section/shapes.ts";

export interface BeamOptions extends MemberOptions, AxisOptions {
  /** "timoshenko" adds the shear strain, and the sections' rotary inertia in bending. Default "euler". */
  readonly formulation?: "euler" | "timoshenko";
  /** Only "small". */
  readonly kinematics?: "small";
}

/**
 * Elastic beams in small displacements: straight or circular, uniform or tapered. Their nodes lie on the centroids, and
 * have exact values under any load. In a plane model they move in that plane.
 */
export function beam(options: BeamOptions): TermDefinition {
  const { on, material, section } = options;
  return {
    name: "beam",
    space: { axisymmetric: false },
    declare(plan) {
      const { mesh } = plan;
      const [makeup, cells] = [makeupOf(options), memberCells(plan, on)];
      const angle = (section.shape === "general" && section.angle) || 0;
      const spans = [...cells].flatMap((cell) =>
        axesOf(mesh, cell, options, angle).map((axis) => new Span(axis, makeup)),
      );
      for (const field of [displacement, rotation]) plan.addUnknowns(field, nodesOfCells(mesh, cells));
      plan.addPart({
        ...memberPart(options, cells),
        addBodyLoad(load, time, unknowns, forces) {
          for (const span of spans) {
            const loads = nodalLoadsOf(span, intensitiesOf(span, [load], time, material));
            for (const [k, unknown] of unknownsOfNodes(unknowns, span.axis.nodes, [displacement, rotation]).entries())
              if (unknown >= 0) forces[unknown] += loads[k];
          }
        },
      });
      return (context) => termOf(context, spans, options);
    },
  };
}

function makeupOf({ material, section, formulation = "euler", kinematics = "small" }: BeamOptions): Makeup {
  requireChoice("formulation", formulation, ["euler", "timoshenko"]);
  if (kinematics !== "small") throw new InputError(`a beam does not support the kinematics "${kinematics}"`);
  const { young, poisson, shearY, shearZ } = moduliOf(
    material,
    "beam",
    "its material must be linear, and have no history",
  );
  if (Math.abs(shearY - shearZ) > 1e-9 * shearY)
    throw new InputError("a beam does not support a material whose shearXY and shearXZ differ");
  const shears = formulation === "timoshenko";
  const needed = ["iy", "iz", "torsion", ...(shears ? (["shearAreaY", "shearAreaZ"] as const) : [])] as const;
  const missing = section.shape === "general" && needed.find((name) => section[name] === undefined);
  if (missing) throw new InputError(`the section of a${shears ? " Timoshenko" : ""} beam needs ${missing}`);
  return {
    isTapered: isTapered(section),
    constantsAt: (place) => constantsAt(section, place, poisson),
    compliancesOf: ({ area, iy, iz, torsion, shearAreaY, shearAreaZ }) => [
      1 / (young * area),
      ...[shearAreaY, shearAreaZ].map((part) => (shears ? 1 / (shearY * part) : 0)),
      1 / (shearY * torsion),
      1 / (young * iy),
      1 / (young * iz),
    ],
  };
}

function termOf(context: Context, spans: readonly Span[], { material, formulation }: BeamOptions): Term {
  const nodes = spans.flatMap(({ axis }) => axis.nodes);
  const unknowns = unknownsOfNodes(context.unknowns, nodes, [displacement, rotation]);
  const own = spans.map((_, s) => unknowns.subarray(12 * s, 12 * s + 12));
  const riseAt = givenAt(context, "temperatureRise");
  const expansion = material.thermalStrain?.[0] ?? 0;
  const [u, forces] = [0, 1].map(() => new Float64Array(12));

  /** Valid until the next call. */
  function forcesOf(s: number, state: State): Float64Array {
    const { stiffness, cuts, axis } = spans[s];
    for (let k = 0; k < 12; k++) u[k] = own[s][k] < 0 ? 0 : state.values[own[s][k]];
    // A common translation strains nothing, and would only add round-off.
    for (let i = 0; i < 3; i++) u[6 + i] -= u[i];
    forces.fill(0);
    if (riseAt && expansion !== 0)
      forces.set(
        spans[s].restraintOf(
          cuts.map(({ place }) => expansion * riseAt(axis.cell, { ...place, t: state.time }, state)),
        ),
      );
    for (let i = 0; i < 12; i++) for (let j = 3; j < 12; j++) forces[i] += stiffness[12 * i + j] * u[j];
    return forces;
  }

  function wrenchesAt(s: number, state: State) {
    const given = intensitiesOf(spans[s], context.bodyLoads, state.time, material);
    const intensities = given.map((six) => six.map((x) => state.loadFactor * x));
    const loads = nodalLoadsOf(spans[s], intensities);
    const held = forcesOf(s, state).map((force, k) => force - loads[k]);
    return wrenchesOf(spans[s], held, intensities);
  }

  const assemble: Required<Term>["assemble"] = (state, residual, tangent) => {
    for (let s = 0; s < spans.length; s++) {
      forcesOf(s, state);
      for (let k = 0; k < 12; k++) if (own[s][k] >= 0) residual[own[s][k]] += forces[k];
      tangent?.add(own[s], spans[s].stiffness);
    }
  };
  return {
    tangent: { constant: true, symmetric: true },
    couplings: () => [{ size: 12, unknowns }],
    assemble,
    rayleigh: material.damping,
    mass(sink, { lumped = false } = {}) {
      for (const [s, span] of spans.entries())
        sink.add(own[s], massOf(span, material.density ?? 0, formulation === "timoshenko", lumped));
    },
    geometricStiffness(state, sink) {
      for (const [s, span] of spans.entries()) sink.add(own[s], geometricStiffnessOf(span, wrenchesAt(s, state).cuts));
    },
    outputs: [
      ...beamOutputs(spans, (s, state) => wrenchesAt(s, state).ends),
      internalForce(context.unknowns, assemble),
    ],
  };
}
