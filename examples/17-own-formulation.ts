// A contact formulation of your own: a logarithmic barrier at each slave node, put through the contact kit.
//
// The energy κ (δ ln(δ / (δ − d)) − d) of an overlap d grows without bound at the depth δ, so no load can pass that.
// Its force is f = κ d / (δ − d). Newton's method would leap over the pole, so f is an unknown, and d = δ f / (f + κ).
import {
  contactResults,
  declareTractions,
  declareZone,
  type MeanSource,
  Means,
  NodePairing,
  nodeStiffness,
  openAt,
  reachOf,
  SLIDING,
  Tractions,
  type ZoneOptions,
} from "@fe/contact";
import { checkFormulation, type Formulation } from "@fe/contact-kit";
import { load, planeStrain } from "@fe/elements";
import { elastic } from "@fe/materials";
import { join, line, rectangle } from "@fe/mesh";
import { createModel, support, type TermDefinition } from "@fe/model";
import { solveStatic } from "@fe/nonlinear";
import { save } from "./support/save.ts";

/** A node sinks in by less than `depth`, and by half of it under the force `kappa`. */
function barrierContact(options: ZoneOptions, depth: number, kappa: number): TermDefinition {
  return {
    name: "barrier",
    declare(plan) {
      const declared = declareZone(plan, options);
      const unknowns = declareTractions(plan, declared.slaveNodes, options);

      return (context) => {
        const zone = declared.build(context);
        // Each node is a site of its own. With an area of 1, its traction is a force.
        const points = Array.from(zone.slaveNodes, (node, s) => ({
          nodes: [node],
          shape: [1],
          area: 1,
          indices: [s],
          shares: [1],
        }));
        const pairing = new NodePairing(context, zone, { points });
        const { table } = pairing;
        const stiffnessAt = nodeStiffness(context, pairing);
        let results = pairing.initial.map(({ gap }) => openAt(gap));
        let means: Means;
        // Statuses and Coulomb's friction come from here. It asks for the bodies' stiffness, so it waits for the first
        // trial.
        let tractions: Tractions;
        const sites = () => ({
          unknowns,
          table,
          areas: points.map(() => 1),
          stiffnesses: points.map((_, s) => stiffnessAt(s)),
          sizeOf: (s: number) => pairing.sizeAt(s),
          nodesOf: (s: number) => points[s].nodes,
        });

        // The barrier itself: a closed node has gap + d = 0. Dual numbers bring the derivatives.
        const sunk: MeanSource["moving"] = (local, s, mean) => {
          const moving = means.moving(local, s, mean);
          const force = local.unknown(unknowns[s][0]).times(stiffnessAt(s));
          const overlap = force.times(depth).over(force.value > 0 ? force.plus(kappa) : kappa);
          return { ...moving, gap: moving.gap.plus(overlap) };
        };

        const save = () => ({ results, pairing: pairing.save(), tractions: tractions.save() });

        return {
          ...contactResults(context, zone, () => results),
          tangent: { constant: false, symmetric: false },
          holds: pairing.unknowns(),
          couplings: () => tractions.couplings(),
          update(state) {
            tractions ??= new Tractions(context, options, sites(), false);
            pairing.update(state, (s) => Number(tractions.isClosed(s)));
            means = new Means(pairing, points, state);
            return tractions.update(state, { all: means.all, moving: sunk }, pairing.resolution);
          },
          assemble(state, residual, tangent) {
            if (tangent) means.differentiate(tangent, (s) => tractions.acts(s), !!options.friction);
            const forces = tractions.assemble(state, residual, tangent);
            if (tangent) means.addTurning(tractions.settled ? forces : [], false);
          },
          reach: (increment, restraint) =>
            reachOf(pairing, increment, { restraint, isClosed: (s) => tractions.isClosed(s) }),
          accept: (state, restraint) => tractions.accept(state, restraint, () => pairing.accept(state)),
          commit(state) {
            results = tractions.commit(state).map(({ status, pressure, shear }, s) => {
              const [x, y, z] = shear.map((part, i) => pressure * (means.all[s]?.normal[i] ?? 0) - part);
              const tangentForce = [-shear[0], -shear[1], -shear[2]] satisfies [number, number, number];
              const slid = status === SLIDING ? pairing.slidIn(state, s, pairing.matches[s].pairs[0]) : 0;
              const { gap } = pairing.matches[s];
              return {
                gap,
                status,
                normalForce: pressure,
                tangentForce,
                force: [x, y, z],
                slip: results[s].slip + slid,
              };
            });
            pairing.commit();
          },
          rollback() {
            pairing.rollback();
            tractions.rollback();
          },
          // These two let a run be resumed.
          save,
          restore(saved: ReturnType<typeof save>) {
            tractions ??= new Tractions(context, options, sites(), false);
            results = saved.results;
            pairing.restore(saved.pairing);
            tractions.restore(saved.tractions);
          },
        };
      };
    },
  };
}

// Each of two nodes bears a force of 3 κ, and so sinks in by three quarters of the depth.
const mesh = join([
  rectangle({ name: "block", to: [1, 1], divisions: 1 }),
  line({ name: "floor", from: [-1, 0], to: [2, 0], divisions: 1 }),
]);
const model = createModel(mesh, [
  planeStrain({ on: "block", material: elastic({ young: 1000, poisson: 0 }) }),
  support({ on: "block.xMin", ux: 0 }),
  load({ on: "block.yMax", pressure: 6 }),
  barrierContact({ slave: "block.yMin", master: "floor" }, 0.01, 1),
]);
const result = await solveStatic(model);
const overlap = result.probe({ field: "barrier.penetration" });
console.log(`Overlap: ${overlap.toFixed(6)}; closed form: 0.007500`);
save(model, result);

// The kit knows nothing of barriers. It is told only that the overlap stays below a hundredth of the indentation.
const barrier: Formulation = {
  contact: (zone, { travel, force }) => barrierContact(zone, 0.01 * travel, 0.01 * force),
  measure: "node",
  admissible: { gap: 0.01 },
};
const violations = await checkFormulation(barrier, Array(20).keys());
console.log(`The kit finds ${violations.length} violations in 20 problems.`);
process.exitCode = violations.length > 0 ? 1 : 0;
