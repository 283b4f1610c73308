import { addScaled } from "../../../kernels/product";
import { Doubles } from "../../../kernels/span";
import { Station } from "./station";

/** The strain in a `row` gains the change of the scalar product of two vectors, times so many `halves`. */
@unmanaged
class Product {
  station: Station;
  row: i32;
  left: i32;
  right: i32;
  halves: i32;
}

function productAt(products: usize, k: i32): Product {
  return changetype<Product>(products + k * offsetof<Product>());
}

export function addStrains(
  products: usize,
  count: i32,
  nodal: Doubles,
  linear: f64,
  quadratic: f64,
  out: Doubles,
): void {
  for (let k = 0; k < count; k++) {
    const product = productAt(products, k);
    const station = product.station;
    if (k === 0 || station !== productAt(products, k - 1).station) station.blend(nodal, 5);
    let first: f64 = 0;
    let second: f64 = 0;
    for (let i = 0, left = 3 * product.left, right = 3 * product.right; i < 3; i++, left++, right++) {
      first += station.rest[left] * station.change[right] + station.change[left] * station.rest[right];
      second += station.change[left] * station.change[right];
    }
    out[product.row] += 0.5 * product.halves * (linear * first + quadratic * second);
  }
}

/** `out` has a row of `size` for each strain. The vectors have `moved` by that share of their change. */
export function fillSlopes(products: usize, count: i32, moved: f64, out: Doubles, size: i32): void {
  memory.fill(out.at(0), 0, 8 * size * (productAt(products, count - 1).row + 1));
  for (let k = 0; k < count; k++) {
    const product = productAt(products, k);
    addSlope(product, product.left, product.right, moved, out.from(product.row * size));
    addSlope(product, product.right, product.left, moved, out.from(product.row * size));
  }
}

function addSlope(product: Product, own: i32, other: i32, moved: f64, row: Doubles): void {
  const station = product.station;
  const weights = station.weightsOf(own);
  const factor = 0.5 * product.halves;
  const x = factor * (station.rest[3 * other] + moved * station.change[3 * other]);
  const y = factor * (station.rest[3 * other + 1] + moved * station.change[3 * other + 1]);
  const z = factor * (station.rest[3 * other + 2] + moved * station.change[3 * other + 2]);
  for (let n = 0, end = station.countOf(own), at = 3 * station.firstOf(own); n < end; n++, at += 3) {
    row[at] += weights[n] * x;
    row[at + 1] += weights[n] * y;
    row[at + 2] += weights[n] * z;
  }
}

export function fillCurvatures(products: usize, count: i32, forces: Doubles, out: Doubles, size: i32): void {
  memory.fill(out.at(0), 0, 8 * size * size);
  for (let k = 0; k < count; k++) {
    const product = productAt(products, k);
    const station = product.station;
    const first = station.weightsOf(product.left);
    const force = 0.5 * product.halves * forces[product.row];
    for (let a = 0; a < station.rim; a++) {
      const target = out.from(a * size + station.firstOf(product.right));
      addScaled(target, force * first[a], station.weightsOf(product.right), station.countOf(product.right));
    }
  }
  for (let a = 0; a < size; a++) {
    for (let b = 0; b <= a; b++) {
      const sum = out[a * size + b] + out[b * size + a];
      out[a * size + b] = sum;
      out[b * size + a] = sum;
    }
  }
}
