import type { Strength } from "./layup.ts";

/** Of the stresses xx, yy and xy in a ply's axes. Each is 1 where the ply fails. */
export const CRITERIA = {
  /** The largest share that a stress has of its strength. */
  maxStress([xx, yy, xy]: readonly number[], strength: Strength): number {
    const [x, y] = limitsOf(xx, yy, strength);
    return Math.max(Math.abs(xx) / x, Math.abs(yy) / y, Math.abs(xy) / strength.shear);
  },
  /** It grows with the square of the load. */
  tsaiHill([xx, yy, xy]: readonly number[], strength: Strength): number {
    const [x, y] = limitsOf(xx, yy, strength);
    return (xx * (xx - yy)) / x ** 2 + (yy / y) ** 2 + (xy / strength.shear) ** 2;
  },
};

function limitsOf(xx: number, yy: number, strength: Strength): number[] {
  return [xx < 0 ? strength.compressionX : strength.tensionX, yy < 0 ? strength.compressionY : strength.tensionY];
}
