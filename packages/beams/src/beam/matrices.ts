import { cross, dot } from "@fe/model/internal";
import type { Motion, Span } from "./span.ts";

/** ∫ entry ds, for each pair of the span's unknowns. */
function integrated(span: Span, entryAt: (q: number) => (a: Motion, b: Motion) => number): Float64Array {
  const matrix = new Float64Array(144);
  span.motions().forEach((motions, q) => {
    const entry = entryAt(q);
    for (let i = 0; i < 12; i++)
      for (let j = i; j < 12; j++)
        matrix[12 * j + i] = matrix[12 * i + j] += span.lengthOf(q) * entry(motions[i], motions[j]);
  });
  return matrix;
}

/**
 * The sections always have their inertia in torsion, and if `rotary` in bending too. A lumped mass shares the inertia
 * of each between the ends, by the lever rule.
 */
export function massOf(span: Span, density: number, rotary: boolean, lumped: boolean): Float64Array {
  const energyAt = (q: number) => {
    const { axes, constants } = span.cuts[q];
    const { area, iy, iz } = constants;
    const inertias = rotary ? [iy + iz, iy, iz] : [iy + iz];
    return (a: Pick<Motion, "translation" | "rotation">, b: typeof a) =>
      density *
      inertias.reduce(
        (sum, inertia, k) => sum + inertia * dot(axes[k], a.rotation) * dot(axes[k], b.rotation),
        area * dot(a.translation, b.translation),
      );
  };
  if (!lumped) return integrated(span, energyAt);
  const matrix = new Float64Array(144);
  const globals = [0, 1, 2].map((i) => span.localOf([0, 0, 0].with(i, 1)));
  const units = [
    ...globals.map((translation) => ({ translation, rotation: [0, 0, 0] })),
    ...globals.map((rotation) => ({ translation: [0, 0, 0], rotation })),
  ];
  span.rule.points.forEach((xi, q) => {
    for (let k = 0; k < 36; k++) {
      const [i, j] = [Math.floor(k / 6), k % 6];
      const entry = span.lengthOf(q) * energyAt(q)(units[i], units[j]);
      matrix[12 * i + j] += (entry * (1 - xi)) / 2;
      matrix[12 * (6 + i) + 6 + j] += (entry * (1 + xi)) / 2;
    }
  });
  return matrix;
}

/**
 * The work of the force n and the moment m at each cut on the second-order strains of a rod with the tangent t:
 *
 *     n · (θ × (θ × t) / 2 − θ × u′) − m · (θ × θ′) / 2 + N (γ² + (iy + iz) / area · (t · θ′)²) / 2
 *
 * The last term is that of the normal force N on fibres which a shear γ or a twist has tilted.
 */
export function geometricStiffnessOf(span: Span, wrenches: readonly number[][]): Float64Array {
  return integrated(span, (q) => {
    const { position, axes, constants } = span.cuts[q];
    const [tangent, force] = [axes[0], wrenches[q].slice(0, 3)];
    const moment = cross(force, position).map((x, i) => x + wrenches[q][3 + i]);
    const gyration = (constants.iy + constants.iz) / constants.area;
    const half = (a: Motion, b: Motion) => {
      const slope = cross(b.rotation, tangent).map((x, i) => x / 2 + b.strain[i]);
      return -dot(force, cross(a.rotation, slope)) - dot(moment, cross(a.rotation, b.curvature)) / 2;
    };
    return (a, b) => {
      const tilts = dot(a.strain, b.strain) + gyration * dot(a.curvature, tangent) * dot(b.curvature, tangent);
      return half(a, b) + half(b, a) + dot(force, tangent) * tilts;
    };
  });
}
