import { contactResults, declareTractions, declareZone, NodePairing, openAt } from "@fe/contact";
import { hasFriction, requireSlaveFaces } from "@fe/contact/internal";
import type { Output, TermDefinition } from "@fe/model";
import type { ContinuousOptions } from "./options.ts";
import { checkQuadrature } from "./rules.ts";
import { SurfaceContact } from "./surface-contact.ts";

/** Contact whose pressure and shear are fields on the slave's faces, and whose conditions hold in the mean. */
export function continuousContact(options: ContinuousOptions): TermDefinition {
  return {
    name: options.name ?? "contact",
    declare(plan) {
      checkQuadrature(options.quadrature ?? {});
      const declared = declareZone(plan, options);
      requireSlaveFaces(declared, options);
      const unknowns = declareTractions(plan, declared.slaveNodes, options);

      return (context) => {
        const zone = declared.build(context);
        const nodes = new NodePairing(context, { ...zone, options: { ...options, geometryUpdates: undefined } });
        // Only exact contact without friction has an energy in these unknowns.
        const symmetric = nodes.symmetric && !hasFriction(options) && !options.wear && !options.roughness;
        let built: SurfaceContact | undefined;
        const contact = () => {
          built ??= new SurfaceContact(context, options, nodes, unknowns, symmetric);
          return built;
        };
        const { outputs = [], totals } = contactResults(
          context,
          zone,
          () => built?.results ?? nodes.initial.map(({ gap }) => openAt(gap)),
        );
        const wear: Output = {
          quantity: { name: "wear", components: [], combine: "sum" },
          contribute(_, add) {
            for (const [s, node] of zone.slaveNodes.entries()) add(node, [built?.results[s].wear ?? 0]);
          },
        };
        const save = () => ({ nodes: nodes.save(), surface: built?.save() });
        return {
          tangent: { constant: false, symmetric },
          holds: nodes.unknowns(),
          couplings: () => contact().couplings(),
          update(state) {
            // The first subdivision needs to know the skin.
            if (!built) nodes.update(state);
            return contact().update(state);
          },
          reach: (increment, restraint) => contact().reach(increment, restraint),
          assemble: (state, residual, tangent) => contact().assemble(state, residual, tangent),
          accept: (state, restraint) => contact().accept(state, restraint),
          commit: (state) => contact().commit(state),
          closures: () => built?.closures() ?? [],
          rollback: () => built?.rollback(),
          save,
          restore(saved: ReturnType<typeof save>) {
            nodes.restore(saved.nodes);
            if (saved.surface) contact().restore(saved.surface);
            else built = undefined;
          },
          outputs: options.wear ? [...outputs, wear] : outputs,
          totals,
        };
      };
    },
  };
}
