import { check, MaterialError } from "../error.ts";

/** A straight tensile curve beyond the yield point. */
export interface LinearHardening {
  readonly hardening: "isotropic" | "kinematic";
  readonly yield: number;
  /** The slope of the tensile curve: zero, the default, for perfect plasticity, and below Young's modulus. */
  readonly tangentModulus?: number;
}

/** A tensile curve through points. */
export interface TabulatedHardening {
  readonly hardening: "isotropic";
  /** Total strain and stress, from the yield point on. */
  readonly curve: readonly (readonly [number, number])[];
  /** Beyond the last point the stress stays constant, by default, or goes on along the last piece. */
  readonly after?: "constant" | "linear";
}

/** From the plastic strain `from` on, the yield stress is `stress + slope · (plastic strain − from)`. */
export interface Piece {
  readonly from: number;
  readonly stress: number;
  readonly slope: number;
}

/** The radius of the yield surface piece by piece, and the slope at which its centre moves. */
export function hardeningOf(
  young: number,
  options: LinearHardening | TabulatedHardening,
): { pieces: Piece[]; kinematic: number } {
  if (options.hardening !== "isotropic" && options.hardening !== "kinematic") {
    throw new MaterialError('hardening must be "isotropic" or "kinematic"');
  }
  const given: Partial<Omit<LinearHardening & TabulatedHardening, "hardening">> = options;
  const { curve, after, yield: stress, tangentModulus = 0 } = given;
  if (curve) {
    if (options.hardening !== "isotropic" || (stress ?? given.tangentModulus) !== undefined) {
      throw new MaterialError("a curve goes with isotropic hardening, and without yield or tangentModulus");
    }
    return { pieces: piecesOf(young, curve, after), kinematic: 0 };
  }
  if (after !== undefined) throw new MaterialError("after needs a curve");
  if (stress === undefined) throw new MaterialError("give a yield or a curve");
  check("yield", stress, stress > 0, "positive");
  check(
    "tangentModulus",
    tangentModulus,
    tangentModulus >= 0 && tangentModulus < young,
    "zero or more, and below young",
  );
  const slope = (young * tangentModulus) / (young - tangentModulus);
  const isotropic = options.hardening === "isotropic";
  return { pieces: [{ from: 0, stress, slope: isotropic ? slope : 0 }], kinematic: isotropic ? 0 : slope };
}

function piecesOf(young: number, curve: TabulatedHardening["curve"], after = "constant"): Piece[] {
  if (after !== "constant" && after !== "linear") throw new MaterialError('after must be "constant" or "linear"');
  if (curve.length < (after === "linear" ? 2 : 1)) throw new MaterialError("the curve has too few points");
  const [firstStrain, firstStress] = curve[0];
  if (!(Math.abs(firstStrain * young - firstStress) <= 0.1 * firstStress)) {
    throw new MaterialError(
      `the curve starts at the yield point, where the total strain is ${firstStress / young}, not ${firstStrain}`,
    );
  }
  const plastic = curve.map(([strain, stress], i) => (i === 0 ? 0 : strain - stress / young));
  return curve.map(([strain, stress], i) => {
    check(
      `the stress of the curve at ${strain}`,
      stress,
      stress > 0 && (i === 0 || stress >= curve[i - 1][1]),
      "positive, and not below the one before",
    );
    if (i > 0 && !(plastic[i] > plastic[i - 1])) {
      throw new MaterialError(
        `the curve must go on at a slope below young, but does not on its way to the strain ${strain}`,
      );
    }
    const last = i + 1 < curve.length ? i : after === "linear" ? i - 1 : -1;
    const slope = last < 0 ? 0 : (curve[last + 1][1] - curve[last][1]) / (plastic[last + 1] - plastic[last]);
    return { from: plastic[i], stress, slope };
  });
}
