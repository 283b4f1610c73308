/** The names of a symmetric tensor's six entries, in the order that all packages use. */
export const TENSOR_COMPONENTS: readonly string[] = ["xx", "yy", "zz", "xy", "yz", "xz"];

/** The equivalent stress √(3/2 s : s), where s is the deviator. */
export function vonMisesStress(stress: ArrayLike<number>): number {
  const normal = (stress[0] - stress[1]) ** 2 + (stress[1] - stress[2]) ** 2 + (stress[2] - stress[0]) ** 2;
  return Math.sqrt(normal / 2 + 3 * (stress[3] ** 2 + stress[4] ** 2 + stress[5] ** 2));
}

/** The row and the column of each of the six entries. */
export const ROW = [0, 1, 2, 0, 1, 0];
export const COLUMN = [0, 1, 2, 1, 2, 2];
