import { Workspace } from "../runtime/workspace.ts";

let scratch: { readonly workspace: Workspace; readonly start: number; doubles: Float64Array } | undefined;

/**
 * out = Bᵀ M B for small dense matrices by rows, as elements form their stiffness. M and `out` are square, and have at least
 * four rows. If M is `symmetric`, a quarter of the work is spared.
 */
export function congruence(b: Float64Array, m: Float64Array, out: Float64Array, symmetric = false): void {
  const [depth, size] = [Math.sqrt(m.length), Math.sqrt(out.length)];
  if (!(Number.isInteger(depth) && Number.isInteger(size) && Math.min(depth, size) >= 4 && b.length === depth * size))
    throw new RangeError(`Matrices of ${b.length}, ${m.length} and ${out.length} entries make no product Bᵀ M B.`);
  if (!scratch) {
    const workspace = Workspace.acquire(false);
    scratch = { workspace, start: workspace.end, doubles: new Float64Array() };
  }
  const { workspace, start } = scratch;
  const [atM, atHalf, atOut] = [b.length, b.length + m.length, 2 * b.length + m.length];
  if (scratch.doubles.length < atOut + out.length) {
    workspace.growTo(start + 8 * (atOut + out.length));
    scratch.doubles = workspace.doubles(start, atOut + out.length);
  }
  const { doubles } = scratch;
  const { kernels } = workspace;
  doubles.set(b);
  doubles.set(m, atM);
  kernels.multiplyColumns(start + 8 * atM, start, start + 8 * atHalf, depth, size, depth, false);
  kernels.multiplyColumns(start + 8 * atHalf, start, start + 8 * atOut, size, size, depth, symmetric);
  if (symmetric) kernels.mirror(start + 8 * atOut, size);
  out.set(doubles.subarray(atOut, atOut + out.length));
}
