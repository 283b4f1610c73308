import { cellOf, nodesOf } from "@fe/mesh";
import { type Context, type Flux, InputError, type Output, type State, type TermDefinition } from "@fe/model";
import { addScaled, describeSelection, requireChoice } from "@fe/model/internal";
import { BrokenField } from "./broken-field.ts";
import { fluxesByPart } from "./fluxes.ts";
import { recoverByPatches } from "./patch-recovery.ts";
import { project } from "./projection.ts";
import { Region } from "./region.ts";
import { residualErrors } from "./residual.ts";
import { weighedStates } from "./supplies.ts";

export interface ErrorEstimateOptions {
  /**
   * "zz1" smooths the flux by a projection, and "zz2" by patches. "residual" measures what it leaves of the balance.
   */
  readonly method: "zz1" | "zz2" | "residual";
}

const RECOVERIES = { zz1: project, zz2: recoverByPatches };

/** The squared errors of the cells, the squared norm of the flux, and for each part the recovered flux at its nodes. */
interface Estimate {
  readonly errors: Map<number, number>;
  readonly norm: number;
  readonly recovered: readonly Map<number, Float64Array>[];
}

/**
 * Estimates what the mesh gets wrong of the stress or the heat flux of solids, in the norm of the energy. It changes no
 * result. For "zz2" and the stress, it adds the fields zz2StressError and zz2Stress, and the totals zz2.stressError and
 * zz2.relativeStressError.
 */
export function errorEstimate({ method }: ErrorEstimateOptions): TermDefinition {
  return {
    name: method,
    declare({ parts }) {
      requireChoice("method", method, ["zz1", "zz2", "residual"]);
      const turning = parts.find(({ solid, large }) => solid && large);
      if (turning && method === "residual")
        throw new InputError(`it needs small kinematics, which the part on ${describeSelection(turning.on)} has not`);
      return (context) => {
        if (
          method === "zz1" &&
          parts.some(({ solid, cells }) => solid && cells.some((cell) => cellOf(context.mesh, cell).order > 1))
        )
          context.warn("it underrates the error of quadratic cells, often by far: use zz2");
        const byPart = () => fluxesByPart(context);
        const names = () => [...new Map(byPart().map(([{ quantity }]) => [quantity.name, quantity])).values()];
        let known: { readonly state: State; readonly all: Map<string, Estimate> } | undefined;
        const estimateOf = (name: string, state: State) => {
          if (known?.state !== state) known = { state, all: new Map() };
          const some = byPart().filter(([{ quantity }]) => quantity.name === name);
          const found = known.all.get(name) ?? estimate(context, some, method, state);
          known.all.set(name, found);
          return found;
        };
        return {
          get outputs() {
            return names().flatMap((quantity) => {
              const title = method + capitalised(quantity.name);
              const errors: Output = {
                quantity: { name: `${title}Error`, components: [], onCells: true, combine: "sum" },
                contribute(state, add) {
                  for (const [cell, square] of estimateOf(quantity.name, state).errors) add(cell, [Math.sqrt(square)]);
                },
              };
              const recovered: Output = {
                quantity: { name: title, components: quantity.components, combine: "mean" },
                contribute(state, add) {
                  for (const part of estimateOf(quantity.name, state).recovered)
                    for (const [node, value] of part) add(node, value);
                },
              };
              return method === "residual" ? [errors] : [errors, recovered];
            });
          },
          totals: (state) =>
            Object.fromEntries(
              names().flatMap(({ name }) => {
                const { errors, norm } = estimateOf(name, state);
                const square = [...errors.values()].reduce((a, b) => a + b);
                return [
                  [`${name}Error`, Math.sqrt(square)],
                  [`relative${capitalised(name)}Error`, square && Math.sqrt(square / (square + norm))],
                ];
              }),
            ),
        };
      };
    },
  };
}

const capitalised = (name: string) => name[0].toUpperCase() + name.slice(1);

function estimate(
  context: Context,
  parts: readonly (readonly Flux[])[],
  method: ErrorEstimateOptions["method"],
  state: State,
): Estimate {
  const { mesh } = context;
  const fieldOf = (flux: Flux) => {
    const field = new BrokenField(context, flux, state);
    for (const [before, weight] of method === "residual" ? weighedStates(state).slice(1) : []) {
      const change = new BrokenField(context, flux, before).values.map((value, k) => value - field.values[k]);
      addScaled(field.values, weight, change);
    }
    return field;
  };
  // The flux may jump between two materials, so each part is smoothed alone.
  const regions = (method === "residual" ? [parts.flat()] : parts).map((some) => new Region(mesh, some.map(fieldOf)));
  const errors = new Map<number, number>();
  let norm = 0;
  const recovered = regions.map((region) => {
    const { members, width } = region;
    const atNodes = new Map<number, Float64Array>();
    const smooth = method === "residual" ? undefined : RECOVERIES[method](region);
    const residualOf = smooth ? undefined : residualErrors(context, region, parts[0][0].field, state);
    for (const member of members.values()) {
      const { cell, field, c } = member;
      const [own, nodes] = [field.of(c), nodesOf(mesh, cell)];
      norm += field.squaredNorm(c, own);
      if (residualOf) errors.set(cell, residualOf(member));
      if (!smooth) continue;
      for (const node of nodes) atNodes.set(node, smooth.subarray(node * width, (node + 1) * width));
      const misfit = own.map((value, k) => smooth[nodes[Math.floor(k / width)] * width + (k % width)] - value);
      errors.set(cell, Math.max(0, field.squaredNorm(c, misfit)));
    }
    return atNodes;
  });
  return { errors, norm, recovered };
}
