import { declareTractions, declareZone } from "@fe/contact";
import { requireSlaveFaces } from "@fe/contact/internal";
import { nodesOf } from "@fe/mesh";
import { InputError, type TermDefinition } from "@fe/model";
import { describeSelection, facesOf, requireOutside } from "@fe/model/internal";
import { MeshedMaster } from "./masters/meshed-master.ts";
import { RigidMaster } from "./masters/rigid-master.ts";
import { declareShape } from "./masters/shapes.ts";
import { checkOptions, isShape, type LacOptions } from "./options.ts";
import { isSheet, withBacks } from "./pairing/sheets.ts";
import { PatchContact } from "./patches/patch-contact.ts";
import { Patches } from "./patches/patches.ts";
import { Surfaces } from "./surfaces.ts";

/**
 * Mortar contact by local averages: each slave face bears one traction, and meets the contact conditions in the mean. A
 * face without an inner node is given a bubble, without which so many conditions would lock it.
 */
export function lacContact(options: LacOptions): TermDefinition {
  const { master } = options;
  return {
    name: options.name ?? "contact",
    declare(plan) {
      checkOptions(options);
      const abilities = { selfContact: true, bothSides: true, masterless: isShape(master) };
      const declared = declareZone(plan, { ...options, master: isShape(master) ? [] : master }, abilities);
      const { slaveCells } = declared;
      requireSlaveFaces(declared, options);
      const backs = isShape(master)
        ? []
        : facesOf(plan, slaveCells)
            .filter(isSheet)
            .map(({ cell }) => cell);
      const corners = [...slaveCells, ...backs].map((cell) => nodesOf(plan.mesh, cell)[0]);
      const unknowns = declareTractions(plan, corners, options);
      const shape = isShape(master) ? declareShape(plan, master, corners[0]) : undefined;
      plan.addBubbles(slaveCells);

      return (context) => {
        if (options.edgeExtension !== undefined)
          context.warn('"lac" cuts faces at the master\'s border, and has no use for edgeExtension');
        const zone = declared.build(context);
        const surfaces = new Surfaces(context, shape ? zone : withBacks(zone), shape?.carrier);
        if (shape) requireOutside(context.mesh, surfaces.zone.slaveFaces);
        const opponent = shape ? new RigidMaster(surfaces, shape.equation) : new MeshedMaster(surfaces);
        const patches = new Patches(surfaces, opponent, unknowns);
        if (!patches.areas.some(Boolean))
          throw new InputError(`every face of ${describeSelection(options.slave)} has an excluded node, or no area`);
        const contact = new PatchContact(surfaces, opponent, patches);
        const { outputs, totals } = contact.results.offer();
        let motion = { motionX: 0, motionY: 0, motionZ: 0 };
        const save = () => ({ contact: contact.save(), motion });
        return {
          tangent: { constant: false, symmetric: contact.symmetric },
          holds: contact.holds(),
          constraints: shape?.constraints,
          couplings: () => contact.couplings(),
          update: (state) => contact.update(state),
          reach: (increment, restraint) => contact.reach(increment, restraint),
          assemble(state, residual, tangent) {
            contact.assemble(state, residual, tangent);
            shape?.assemble?.(state, residual);
          },
          accept: (state, restraint) => contact.accept(state, restraint),
          commit(state) {
            contact.commit(state);
            const [motionX, motionY, motionZ] = surfaces.now.blend(state.values, shape ? [surfaces.shape] : [], [1]);
            motion = { motionX, motionY, motionZ };
          },
          closures: () => contact.closures(),
          rollback: () => contact.rollback(),
          save,
          restore(saved: ReturnType<typeof save>) {
            contact.restore(saved.contact);
            motion = saved.motion;
          },
          outputs,
          totals: (state) => ({ ...totals?.(state), ...(shape && motion) }),
        };
      };
    },
  };
}
