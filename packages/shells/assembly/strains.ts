import { addScaled } from "../../../kernels/product";
import { Doubles } from "../../../kernels/span";
import { dot } from "../../../kernels/triples";
import { settings } from "./cell";
import { Station } from "./station";

/**
 * The strain in a `row` gains the change of the scalar product of two vectors, times so many `halves`. Those of one
 * station follow one another, and the first flags the vectors that are `used` by any.
 */
@unmanaged
class Product {
  station: Station;
  row: i32;
  left: i32;
  right: i32;
  halves: i32;
  used: i32;
}

function productAt(k: i32): Product {
  return changetype<Product>(settings.layout.products + k * offsetof<Product>());
}

/** The forces on the five vectors of a station, and one of the vectors as it is now. */
const pulls = changetype<Doubles>(memory.data(8 * 15, 16));
const present = changetype<Doubles>(memory.data(8 * 3, 16));

/**
 * Takes up a `nodal` change, and adds its sampled strains: so much of their `linear` part, and so much of the
 * `quadratic` one.
 */
export function addStrains(nodal: Doubles, linear: f64, quadratic: f64, out: Doubles): void {
  for (let k = 0, count = settings.layout.productCount; k < count; k++) {
    const product = productAt(k);
    const station = product.station;
    if (product.used) station.blend(nodal, product.used);
    const left = station.change.from(3 * product.left);
    const right = station.change.from(3 * product.right);
    const first = dot(station.rest.from(3 * product.left), right) + dot(left, station.rest.from(3 * product.right));
    out[product.row] += 0.5 * product.halves * (linear * first + quadratic * dot(left, right));
  }
}

/** Adds the forces on the nodal vectors that do the work of some `stresses` on the strains last taken up. */
export function addForces(stresses: Doubles, out: Doubles): void {
  for (let m = 0; m < 15; m++) pulls[m] = 0;
  for (let k = settings.layout.productCount - 1; k >= 0; k--) {
    const product = productAt(k);
    const force = 0.5 * product.halves * stresses[product.row];
    addVector(product.station, product.right, force, pulls.from(3 * product.left));
    addVector(product.station, product.left, force, pulls.from(3 * product.right));
    for (let v = 0, used = product.used; used; v++, used >>= 1) {
      if (!(used & 1)) continue;
      product.station.spread(v, pulls.from(3 * v), out);
      for (let i = 0; i < 3; i++) pulls[3 * v + i] = 0;
    }
  }
}

/** Fills a row for each strain: its derivative by the nodal vectors. */
export function fillSlopes(out: Doubles): void {
  const size = settings.layout.size;
  memory.fill(out.at(0), 0, 8 * size * settings.layout.samples);
  for (let k = 0; k < 2 * settings.layout.productCount; k++) {
    const product = productAt(k >> 1);
    for (let i = 0; i < 3; i++) present[i] = 0;
    addVector(product.station, k & 1 ? product.left : product.right, 0.5 * product.halves, present);
    product.station.spread(k & 1 ? product.right : product.left, present, out.from(product.row * size));
  }
}

function addVector(station: Station, vector: i32, scale: f64, out: Doubles): void {
  const rest = station.rest.from(3 * vector);
  const change = station.change.from(3 * vector);
  const moved = settings.moved;
  out[0] += scale * (rest[0] + moved * change[0]);
  out[1] += scale * (rest[1] + moved * change[1]);
  out[2] += scale * (rest[2] + moved * change[2]);
}

/**
 * Fills Σ stress · (second derivative of its strain), which is alike along all axes: for each node of the rim, a row
 * with an entry for each nodal vector. No strain multiplies two directors.
 */
export function fillCurvatures(stresses: Doubles, out: Doubles): void {
  const rim = settings.layout.rim;
  const count = 2 * rim + 1;
  memory.fill(out.at(0), 0, 8 * rim * count);
  for (let k = 0; k < settings.layout.productCount; k++) {
    const product = productAt(k);
    const station = product.station;
    const first = station.weightsOf(product.left);
    const second = station.weightsOf(product.right);
    const force = 0.5 * product.halves * stresses[product.row];
    const target = out.from(station.firstOf(product.right));
    for (let a = 0; a < rim; a++)
      addScaled(target.from(a * count), force * first[a], second, station.countOf(product.right));
  }
  for (let a = 0; a < rim; a++) {
    for (let b = 0; b <= a; b++) {
      const sum = out[a * count + b] + out[b * count + a];
      out[a * count + b] = sum;
      out[b * count + a] = sum;
    }
  }
}
