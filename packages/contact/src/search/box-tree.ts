/**
 * A hierarchy of axis-aligned boxes over items that move. It is built once and refitted as they move: the faces of a
 * surface keep their neighbours, so the grouping stays good.
 */
export class BoxTree {
  /** The items, arranged so that each branch holds a run of them. */
  private readonly order: Int32Array;
  /** Lowest x, y, z and highest x, y, z of each branch. A branch's first child follows it. */
  private readonly bounds: Float64Array;

  /** `boxes` holds the lowest x, y, z and the highest x, y, z of each item. */
  constructor(boxes: Float64Array) {
    const count = boxes.length / 6;
    this.order = Int32Array.from({ length: count }, (_, item) => item);
    this.bounds = new Float64Array(6 * Math.max(0, 2 * count - 1));
    this.arrange(boxes, 0, count);
    this.refit(boxes);
  }

  refit(boxes: Float64Array): void {
    const { bounds, order } = this;
    const fit = (branch: number, from: number, count: number) => {
      if (count === 1) {
        for (let k = 0; k < 6; k++) bounds[6 * branch + k] = boxes[6 * order[from] + k];
        return;
      }
      const half = count >> 1;
      const [first, second] = [branch + 1, branch + 2 * half];
      fit(first, from, half);
      fit(second, from + half, count - half);
      for (let k = 0; k < 3; k++) {
        bounds[6 * branch + k] = Math.min(bounds[6 * first + k], bounds[6 * second + k]);
        bounds[6 * branch + k + 3] = Math.max(bounds[6 * first + k + 3], bounds[6 * second + k + 3]);
      }
    };
    if (order.length > 0) fit(0, 0, order.length);
  }

  /**
   * Visits the items whose boxes lie within `reach` of a point, nearer branches first. Each visit returns the reach
   * that still matters, so a search for the nearest item meets only a few.
   */
  near(point: ArrayLike<number>, reach: number, visit: (item: number) => number): void {
    const descend = (branch: number, from: number, count: number, distance: number) => {
      if (distance > reach) return;
      if (count === 1) {
        reach = visit(this.order[from]);
        return;
      }
      const half = count >> 1;
      const toFirst = this.distance(branch + 1, point);
      const toSecond = this.distance(branch + 2 * half, point);
      if (toFirst <= toSecond) descend(branch + 1, from, half, toFirst);
      descend(branch + 2 * half, from + half, count - half, toSecond);
      if (toFirst > toSecond) descend(branch + 1, from, half, toFirst);
    };
    if (this.order.length > 0) descend(0, 0, this.order.length, this.distance(0, point));
  }

  /** The items whose boxes, widened by `radius` on all sides, meet a whole line. */
  along(point: ArrayLike<number>, direction: ArrayLike<number>, radius: number): number[] {
    const { bounds, order } = this;
    const items: number[] = [];
    const descend = (branch: number, from: number, count: number) => {
      let entry = -Infinity;
      let exit = Infinity;
      for (let k = 0; k < 3; k++) {
        const low = (bounds[6 * branch + k] - radius - point[k]) / direction[k];
        const high = (bounds[6 * branch + k + 3] + radius - point[k]) / direction[k];
        entry = Math.max(entry, Math.min(low, high));
        exit = Math.min(exit, Math.max(low, high));
      }
      if (!(entry <= exit)) return;
      if (count === 1) return void items.push(order[from]);
      const half = count >> 1;
      descend(branch + 1, from, half);
      descend(branch + 2 * half, from + half, count - half);
    };
    if (order.length > 0) descend(0, 0, order.length);
    return items;
  }

  /** The diagonal of the box around all items. */
  span(): number {
    return Math.hypot(...[0, 1, 2].map((k) => this.bounds[k + 3] - this.bounds[k]));
  }

  private distance(branch: number, point: ArrayLike<number>): number {
    return distanceToBox(this.bounds, branch, point);
  }

  /** Splits a run of items in half along the direction in which they spread most, and each half likewise. */
  private arrange(boxes: Float64Array, from: number, count: number): void {
    if (count <= 2) return;
    const run = this.order.subarray(from, from + count);
    const centre = (item: number, k: number) => boxes[6 * item + k] + boxes[6 * item + k + 3];
    const spreads = [0, 1, 2].map((k) => {
      let [low, high] = [Infinity, -Infinity];
      for (const item of run) {
        low = Math.min(low, centre(item, k));
        high = Math.max(high, centre(item, k));
      }
      return high - low;
    });
    const axis = spreads.indexOf(Math.max(...spreads));
    run.sort((a, b) => centre(a, axis) - centre(b, axis));
    this.arrange(boxes, from, count >> 1);
    this.arrange(boxes, from + (count >> 1), count - (count >> 1));
  }
}

export function distanceToBox(boxes: Float64Array, box: number, point: ArrayLike<number>): number {
  let squared = 0;
  for (let k = 0; k < 3; k++) {
    const outside = Math.max(0, boxes[6 * box + k] - point[k], point[k] - boxes[6 * box + k + 3]);
    squared += outside * outside;
  }
  return Math.sqrt(squared);
}
