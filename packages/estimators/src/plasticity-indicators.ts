import { type Flux, InputError, type Output, type State, type TermDefinition } from "@fe/model";
import { requireChoice } from "@fe/model/internal";
import { fluxesByPart } from "./fluxes.ts";

export interface PlasticityIndicatorsOptions {
  /** Whether the pressure counts. Default "deviatoric". */
  readonly norm?: "deviatoric" | "total";
  /** Whether the back stress of kinematic hardening is taken off. Default false. */
  readonly centred?: boolean;
}

/** Stresses below this share of the largest have no direction. */
const NOISE = 1e-7;

/**
 * Tells where the last step has left proportional loading, in solids with a history. Each cell shows its worst point,
 * in the fields unloading, (|σ⁺| − |σ⁻|) / max(|σ⁺|, |σ⁻|), and radialityLoss, 1 − |σ⁻ · Δσ| / |σ⁻| |Δσ|. The totals of
 * the same names are the worst among the points that have yielded.
 */
export function plasticityIndicators({
  norm = "deviatoric",
  centred = false,
}: PlasticityIndicatorsOptions = {}): TermDefinition {
  return {
    name: "plasticity",
    declare() {
      requireChoice("norm", norm, ["deviatoric", "total"]);
      return (context) => {
        const sample = (state: State) => {
          const fluxes = fluxesByPart(context).flatMap((some) => some.filter(({ yielding }) => yielding));
          if (fluxes.length === 0) throw new InputError("no solid has a material that can yield");
          return fluxes.flatMap((flux) => pointsOf(flux, state, { norm, centred }));
        };
        // A state's stresses can be read only once all terms have committed it, and so are taken as the next step
        // begins.
        let memory: { committed?: State; before?: Float64Array; present?: Float64Array } = {};
        const indicators = (state: State) => compare(sample(state), memory.before);
        const output = (name: "unloading" | "radialityLoss", combine: "min" | "max"): Output => ({
          quantity: { name, components: [], onCells: true, combine },
          contribute(state, add) {
            for (const point of indicators(state)) add(point.cell, [point[name]]);
          },
        });
        return {
          update() {
            if (memory.committed)
              memory.present ??= Float64Array.from(sample(memory.committed).flatMap(({ stress }) => stress));
            return true;
          },
          commit(state) {
            memory = { committed: state, before: memory.present };
          },
          save: () => memory,
          restore(saved: typeof memory) {
            memory = saved;
          },
          outputs: [output("unloading", "min"), output("radialityLoss", "max")],
          totals(state) {
            const yielded = indicators(state).filter(({ hasYielded }) => hasYielded);
            return {
              unloading: yielded.reduce((least, { unloading }) => Math.min(least, unloading), 0),
              radialityLoss: yielded.reduce((most, { radialityLoss }) => Math.max(most, radialityLoss), 0),
            };
          },
        };
      };
    },
  };
}

/** Their shears are scaled so that the plain product of two stresses is that of the tensors. */
function pointsOf(flux: Flux, state: State, { norm, centred }: Required<PlasticityIndicatorsOptions>) {
  const { cells, points, reference, yielding } = flux;
  return Array.from(cells).flatMap((cell, c) => {
    const moveTo = flux.visit(c, state);
    return Array.from({ length: points.length / reference.dimension }, (_, q) => {
      moveTo(q);
      const own = Array.from(yielding?.stress(centred) ?? []);
      const mean = norm === "total" ? 0 : (own[0] + own[1] + own[2]) / 3;
      const stress = own.map((part, k) => (k < 3 ? part - mean : Math.SQRT2 * part));
      return { cell, stress, hasYielded: !!yielding?.hasYielded() };
    });
  });
}

function compare(points: ReturnType<typeof pointsOf>, before: Float64Array | undefined) {
  const earlier = points.map(({ stress }, p) => stress.map((_, k) => before?.[6 * p + k] ?? 0));
  const sizes = points.map(({ stress }, p) => [earlier[p], stress].map((tensor) => Math.hypot(...tensor)));
  const noise = NOISE * sizes.reduce((most, pair) => Math.max(most, ...pair), 0);
  return points.map(({ cell, stress, hasYielded }, p) => {
    const [[from, to], step] = [sizes[p], stress.map((part, k) => part - earlier[p][k])];
    const along = Math.abs(step.reduce((sum, part, k) => sum + part * earlier[p][k], 0));
    const length = Math.hypot(...step);
    return {
      cell,
      hasYielded,
      unloading: length > noise ? (to - from) / Math.max(from, to) : 0,
      radialityLoss: length > noise && from > noise ? Math.max(0, 1 - along / (from * length)) : 0,
    };
  });
}
