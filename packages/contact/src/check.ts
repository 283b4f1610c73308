import { nodeLabel } from "@fe/mesh";
import { SolveError, type TermDefinition } from "@fe/model";
import { requirePositive, type Saved } from "@fe/model/internal";
import { NodePairing } from "./pairing/node-pairing.ts";
import { gapResults } from "./results/outputs.ts";
import type { GapOptions } from "./zone/options.ts";
import { declareZone } from "./zone/zone.ts";

/** Two surfaces, and what to do when they overlap. */
export interface ContactCheckOptions extends Omit<GapOptions, "geometryUpdates"> {
  /** The overlap that is let pass. Default 0. */
  readonly tolerance?: number;
  /** Ends the solution with a SolveError at a deeper overlap, rather than warning of the first. */
  readonly stop?: boolean;
}

/** A zone that exerts no force, and only measures its gaps at each converged step. */
export function contactCheck(options: ContactCheckOptions): TermDefinition {
  const { name = "contact check", tolerance = 0, stop } = options;
  return {
    name,
    declare(plan) {
      requirePositive("tolerance", tolerance, true);
      // Its faces carry no force, so they must add no area to the nodes of other zones.
      const declared = declareZone({ ...plan, addGiven() {} }, options);
      return (context) => {
        const zone = declared.build(context);
        const pairing = new NodePairing(context, zone);
        let warned = false;
        return {
          ...gapResults(zone, () => pairing.matches.map(({ gap }) => gap)),
          save: () => pairing.save(),
          restore: (saved: Saved<NodePairing>) => pairing.restore(saved),
          commit(state) {
            pairing.update({ ...state, ramp: 1 });
            pairing.commit();
            const gaps = pairing.matches.map(({ gap }) => gap);
            const s = gaps.reduce((deepest, gap, other) => (gap < gaps[deepest] ? other : deepest), 0);
            if (warned || -gaps[s] <= tolerance + pairing.configuration.resolution) return;
            const finding = `node ${nodeLabel(context.mesh, zone.slaveNodes[s])} is ${(-gaps[s]).toPrecision(3)} inside the master at time ${state.time}`;
            if (stop) throw new SolveError(finding);
            context.warn(finding);
            warned = true;
          },
        };
      };
    },
  };
}
