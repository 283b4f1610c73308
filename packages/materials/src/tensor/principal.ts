/** The entry off the diagonal that lies in neither the row nor the column of each index. */
const shears = new Float64Array(3);

/**
 * The principal values of a strain, in no order, and its unit principal axes one after another.
 * Jacobi's rotations stay accurate where values coincide, which closed formulas do not.
 */
export function principalStrains(strain: Float64Array, values: Float64Array, axes: Float64Array): void {
  for (let k = 0; k < 9; k++) axes[k] = k % 4 === 0 ? 1 : 0;
  for (let i = 0; i < 3; i++) values[i] = strain[i];
  shears[0] = strain[4] / 2;
  shears[1] = strain[5] / 2;
  shears[2] = strain[3] / 2;
  let negligible = 0;
  for (let i = 0; i < 6; i++) negligible += 1e-17 * Math.abs(strain[i]);

  for (let r = 2, idle = 0, turns = 0; idle < 3 && turns < 60; r = (r + 1) % 3, turns++) {
    const shear = shears[r];
    idle = Math.abs(shear) > negligible ? 0 : idle + 1;
    if (idle > 0) continue;
    const p = (r + 1) % 3;
    const q = (r + 2) % 3;
    const half = (values[q] - values[p]) / 2;
    const tangent = shear / (half + (half < 0 ? -1 : 1) * Math.sqrt(half * half + shear * shear));
    const cosine = 1 / Math.sqrt(1 + tangent * tangent);
    const sine = tangent * cosine;
    values[p] -= tangent * shear;
    values[q] += tangent * shear;
    shears[r] = 0;
    turn(shears, q, p, cosine, sine);
    for (let i = 0; i < 3; i++) turn(axes, 3 * p + i, 3 * q + i, cosine, sine);
  }
}

function turn(values: Float64Array, p: number, q: number, cosine: number, sine: number): void {
  const first = values[p];
  values[p] = cosine * first - sine * values[q];
  values[q] = sine * first + cosine * values[q];
}
