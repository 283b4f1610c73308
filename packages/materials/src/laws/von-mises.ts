import type { InternalVariable, Material } from "../material.ts";
import { vonMisesStress } from "../tensor/components.ts";
import { commonProperties, type ElasticOptions, isotropicStiffness, moduliOf } from "./elastic.ts";
import { hardeningOf, type LinearHardening, type TabulatedHardening } from "./hardening.ts";

/** The elastic constants, and the tensile curve: straight, or through points. */
export type VonMisesOptions = ElasticOptions & (LinearHardening | TabulatedHardening);

const EQUIVALENT = 6;
const WORK = 7;
/** That of the last step, so that the work follows the trapezoidal rule as an energy balance does. */
const STRESS = 8;
const BACK_STRESS = 14;

const VARIABLES: readonly InternalVariable[] = [
  { name: "plasticStrain", at: 0, kind: "strain" },
  { name: "equivalentPlasticStrain", at: EQUIVALENT },
  { name: "plasticWork", at: WORK },
  { name: "backStress", at: BACK_STRESS, kind: "stress" },
];

/** A point that round-off alone puts outside the yield surface is elastic, so that it can unload. */
const ON_SURFACE = 1e-10;

/** Von Mises plasticity, by radial return, with the consistent tangent. Throws a MaterialError for bad constants. */
export function vonMises(options: VonMisesOptions): Material {
  const { bulk, shear } = moduliOf(options);
  const { pieces, kinematic } = hardeningOf(options.young, options);
  const movesCentre = options.hardening === "kinematic";
  const elasticity = isotropicStiffness(bulk, shear, new Float64Array(36));
  const relative = new Float64Array(6);

  return {
    ...commonProperties(options),
    stateSize: movesCentre ? 20 : 14,
    variables: VARIABLES.slice(0, movesCentre ? 4 : 3),
    respond({ strain, state, stress, tangent }) {
      const dilation = strain[0] + strain[1] + strain[2];
      for (let i = 0; i < 6; i++) {
        const deviator = i < 3 ? 2 * shear * (strain[i] - state[i] - dilation / 3) : shear * (strain[i] - state[i]);
        stress[i] = i < 3 ? deviator + bulk * dilation : deviator;
        relative[i] = movesCentre ? deviator - state[BACK_STRESS + i] : deviator;
      }
      const trial = vonMisesStress(relative);
      const before = state[EQUIVALENT];

      // trial − (3 shear + kinematic) Δp = yield stress(p + Δp) is linear on each piece of the curve.
      let flow = 0;
      let modulus = 0;
      for (let k = 0; k < pieces.length; k++) {
        const { from, stress: start, slope } = pieces[k];
        modulus = 3 * shear + kinematic + slope;
        flow = (trial - start - slope * (before - from)) / modulus;
        if (k + 1 === pieces.length || before + Math.max(flow, 0) <= pieces[k + 1].from) break;
      }
      if (!(flow * modulus > ON_SURFACE * trial)) {
        tangent.set(elasticity);
        for (let i = 0; i < 6; i++) state[STRESS + i] = stress[i];
        return;
      }

      const share = flow / trial;
      state[EQUIVALENT] += flow;
      for (let i = 0; i < 6; i++) {
        stress[i] -= 3 * shear * share * relative[i];
        const flowed = (i < 3 ? 1.5 : 3) * share * relative[i];
        state[i] += flowed;
        state[WORK] += ((state[STRESS + i] + stress[i]) * flowed) / 2;
        state[STRESS + i] = stress[i];
        if (movesCentre) state[BACK_STRESS + i] += kinematic * share * relative[i];
      }
      // C = bulk 1 ⊗ 1 + 2 shear (1 − 3 shear Δp / trial) dev − 9 shear² (1 / modulus − Δp / trial) s ⊗ s / trial²
      isotropicStiffness(bulk, shear * (1 - 3 * shear * share), tangent);
      const along = ((3 * shear) / trial) ** 2 * (1 / modulus - share);
      for (let i = 0; i < 6; i++) for (let j = 0; j < 6; j++) tangent[6 * i + j] -= along * relative[i] * relative[j];
    },
  };
}
