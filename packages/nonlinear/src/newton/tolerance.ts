import { type Field, InputError } from "@fe/model";
import { requireChoice } from "@fe/model/internal";

/** A residual must meet every bound that is given. */
export interface Bounds {
  /** As a share of the model's largest nodal force. Default 1e-8, unless `absolute` stands alone. */
  readonly relative?: number;
  /** In the residual's own units: a force for displacements, a moment for rotations. */
  readonly absolute?: number;
}

export interface Tolerance extends Bounds {
  /** Bounds that replace the others for one field, by its name, such as "rotation". */
  readonly fields?: Readonly<Record<string, Bounds>>;
}

/** The bounds of each field, with Infinity for none. */
export function boundsOf(tolerance: Tolerance, fields: readonly Field[]): Required<Bounds>[] {
  const { fields: own = {}, ...general } = tolerance;
  for (const bounds of [tolerance, ...Object.values(own)]) {
    if (typeof bounds !== "object")
      throw new InputError(`a tolerance is ${bounds}, but must say its kind, as in { relative: ${bounds} }`);
  }
  const names = fields.map(({ name }) => name);
  for (const name of Object.keys(own)) requireChoice("a field of tolerance", name, names);
  return names.map((name) => {
    const { absolute, relative = absolute === undefined ? 1e-8 : Infinity } = Object.hasOwn(own, name)
      ? own[name]
      : general;
    if (!(relative > 0 && (absolute ?? 1) > 0)) throw new InputError("a tolerance must be positive");
    return { relative, absolute: absolute ?? Infinity };
  });
}
