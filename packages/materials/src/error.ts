/** The constants given describe no material. */
export class MaterialError extends Error {
  override readonly name = "MaterialError";
}

/** Throws a MaterialError that quotes the constant, unless it is finite and `valid`. */
export function check(name: string, value: number, valid: boolean, expectation: string): void {
  if (!(Number.isFinite(value) && valid)) throw new MaterialError(`${name} is ${value}, but must be ${expectation}`);
}
