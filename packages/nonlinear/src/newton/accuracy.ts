/**
 * The shares of its load that an iterative solver may leave. Newton's method judges the true residual, and goes on if
 * that is too large. While statuses change, a step need only show which will change next.
 */
const SHARES = { linear: 1e-9, fresh: 1e-3, kept: 3e-3, unsettled: 1e-2, loosest: 0.1 };

/**
 * A step that may be the last aims this far below the tolerance, and with a fresh tangent is solved down to `LEAST`.
 */
const [MARGIN, LEAST] = [0.2, 1e-5];

/**
 * How closely a Newton step is worth solving for. `excess` is the present residual over the tolerance, if it is known,
 * and `tangent` tells how far the step can be trusted.
 */
export function accuracyOf(tangent: "linear" | "fresh" | "kept" | "unsettled", excess = Infinity): number {
  const sufficient = Math.min(SHARES.loosest, MARGIN / excess || 0);
  if (tangent === "unsettled") return SHARES.unsettled;
  return tangent === "fresh" && sufficient >= LEAST ? sufficient : Math.max(SHARES[tangent], sufficient);
}
