import type { Material } from "@fe/materials";
import { InputError, type Value } from "@fe/model";
import { requirePositive } from "@fe/model/internal";

/** The stresses at which a ply fails, in its own axes. All are positive. */
export interface Strength {
  readonly tensionX: number;
  readonly compressionX: number;
  readonly tensionY: number;
  readonly compressionY: number;
  readonly shear: number;
}

/** One layer of a laminate. */
export interface Ply {
  readonly material: Material;
  readonly thickness: number;
  /** Of the material's x axis from the section's, in degrees about the normal. Default 0. */
  readonly angle?: number;
  readonly strength?: Strength;
}

/** Either one `material` and a `thickness`, or `plies`. */
export interface SectionOptions {
  readonly material?: Material;
  /** A function is evaluated at each integration point. */
  readonly thickness?: Value;
  /** From the bottom up, along the normal. The mesh lies halfway through them. */
  readonly plies?: readonly Ply[];
  /** The law is asked at 2 · layers + 1 points through each ply. Default 1 for a linear law, and otherwise 3. */
  readonly layers?: number;
  /** On the transverse shear stiffness. By default it follows from equilibrium, which gives 5/6 for one material. */
  readonly shearFactor?: number;
  /** Its projection on the shell is the section's x axis, for results and materials. By default the global x axis. */
  readonly axis?: readonly Value[];
}

/** A ply in a section. Heights and weights are shares of the thickness, and heights count from its middle. */
export interface Lamina extends Omit<Ply, "thickness"> {
  readonly bottom: number;
  readonly top: number;
  /** In radians. */
  readonly angle: number;
  /** Simpson's points, from the bottom up. */
  readonly fibres: readonly { readonly height: number; readonly weight: number }[];
}

export interface Layup {
  readonly laminae: readonly Lamina[];
  readonly thickness: Value;
}

/** Throws an InputError if the options make no section. */
export function layupOf({ material, thickness, plies, layers, shearFactor = 1 }: SectionOptions): Layup {
  requirePositive("shearFactor", shearFactor);
  if (layers !== undefined && !(Number.isInteger(layers) && layers > 0))
    throw new InputError(`layers is ${layers}, but must be a positive whole number`);
  if (plies ? material || thickness !== undefined || plies.length === 0 : !material || thickness === undefined)
    throw new InputError("give either a material and a thickness, or some plies");
  if (typeof thickness === "number") requirePositive("thickness", thickness);
  const stack = plies ?? (material ? [{ material, thickness: 1 }] : []);
  const total = stack.reduce((sum, ply, p) => sum + requirePositive(`the thickness of ply ${p + 1}`, ply.thickness), 0);
  let top = -0.5;
  const laminae = stack.map((ply: Ply, p): Lamina => {
    for (const key of ply.strength ? STRENGTHS : [])
      requirePositive(`${key} of ply ${p + 1}`, ply.strength?.[key] ?? 0);
    if (!Number.isFinite(ply.angle ?? 0))
      throw new InputError(`the angle of ply ${p + 1} is ${ply.angle}, but must be a number`);
    const [bottom, steps] = [top, 2 * (layers ?? (ply.material.linear ? 1 : 3))];
    const step = ply.thickness / total / steps;
    top += ply.thickness / total;
    const fibres = Array.from({ length: steps + 1 }, (_, k) => ({
      height: bottom + k * step,
      weight: (step / 3) * (k === 0 || k === steps ? 1 : 2 + 2 * (k % 2)),
    }));
    return { ...ply, bottom, top, fibres, angle: ((ply.angle ?? 0) * Math.PI) / 180 };
  });
  return { laminae, thickness: thickness ?? total };
}

const STRENGTHS = ["tensionX", "compressionX", "tensionY", "compressionY", "shear"] as const;

/** Throws an InputError unless all plies have the same. */
export function dampingOf(laminae: readonly Lamina[]): Material["damping"] {
  const kinds = laminae.map(({ material: { damping } }) => `${damping?.stiffness ?? 0} ${damping?.mass ?? 0}`);
  if (new Set(kinds).size > 1) throw new InputError("a laminate does not support plies whose damping differs");
  return laminae[0].material.damping;
}
