import type { Output, Quantity, State, Vector } from "@fe/model";
import { cross, dot, pointOutput, type SampledCells, stressQuantity, variableOutputs } from "@fe/model/internal";
import { CRITERIA } from "./criteria.ts";
import { IN_PLANE, turnBy, turnedStress } from "./plane-maps.ts";
import type { Section, SectionPoint } from "./section.ts";

/** A point in a committed state, whose strains its section holds. */
export interface RecalledPoint {
  readonly index: number;
  readonly point: SectionPoint;
  /** What has become of the point's two axes, at a distance from the middle surface. */
  axesAt(z: number): readonly Vector[];
}

/** Cells that have a section at each of their points. */
export interface SectionedCells extends Omit<SampledCells, "visit"> {
  readonly section: Section;
  /** The stretch of the thickness, from the strain that a law has found. */
  stretchOf(thinning: number): number;
  visit(c: number, state: State): (q: number) => RecalledPoint;
}

const mean = (name: string, ...components: string[]): Quantity => ({ name, components, combine: "mean" });

/** The forces, stresses and criteria of sections, carried to the nodes. */
export function sectionOutputs(cells: SectionedCells): Output[] {
  const { section } = cells;
  const { laminae } = section;
  const sampling = (take: (at: RecalledPoint) => void): SampledCells => ({
    ...cells,
    visit(c, state) {
      const moveTo = cells.visit(c, state);
      return (q) => take(moveTo(q));
    },
  });
  const output = (quantity: Quantity, read: (at: RecalledPoint) => ArrayLike<number>) => {
    let values: ArrayLike<number> = [];
    const sampled = sampling((at) => {
      values = read(at);
    });
    return pointOutput(quantity, sampled, (k) => values[k]);
  };
  const inPly = ({ index, point }: RecalledPoint, p: number, f: number) => {
    const { stress } = section.recall(index, point, p, f).point;
    return IN_PLANE.map((k) => stress[k]);
  };
  const across = ({ point }: RecalledPoint, p: number, f: number) =>
    section
      .shearForces(point)
      .map((force, d) => (force * section.shear.stressAt(d, laminae[p].fibres[f].height)) / point.thickness);
  const fibres = laminae.flatMap((lamina, p) => lamina.fibres.map((fibre, f) => ({ ...fibre, p, f, lamina })));

  const resultant = (power: number) => (at: RecalledPoint) =>
    fibres.reduce(
      (sums, { p, f, height, weight, lamina }) =>
        turnedStress(inPly(at, p, f), -lamina.angle).map(
          (stress, k) => sums[k] + stress * weight * height ** power * at.point.thickness ** (power + 1),
        ),
      [0, 0, 0],
    );
  const places = Object.entries({ Bottom: -0.5, "": 0, Top: 0.5 }).flatMap(([place, wanted]) => {
    const { p, f, height, lamina } = fibres.reduce((best, one) =>
      Math.abs(one.height - wanted) < Math.abs(best.height - wanted) - 1e-12 ? one : best,
    );
    const inSpace = (at: RecalledPoint) => {
      const plane = turnedStress(inPly(at, p, f), -lamina.angle);
      const axes = turned(at.axesAt(height * at.point.thickness), at.point.angle);
      return cauchyStress(plane, across(at, p, f), axes, cells.stretchOf(section.matters[p].thinning));
    };
    const recalling = sampling(({ index, point }) => section.recall(index, point, p, f));
    return [
      output(stressQuantity(place), inSpace),
      ...variableOutputs(lamina.material, section.matters[p].point.state, recalling, place),
    ];
  });
  const plies = laminae.flatMap((lamina, p) =>
    Object.entries(laminae.length > 1 || lamina.strength ? { Bottom: 0, Top: lamina.fibres.length - 1 } : {}).map(
      ([place, f]) =>
        output(mean(`ply${p + 1}Stress${place}`, "xx", "yy", "xy", "xz", "yz"), (at) => {
          const [turn, shear] = [turnBy(lamina.angle), across(at, p, f)];
          return [...inPly(at, p, f), dot(shear, turn), dot(shear, turn.slice(2))];
        }),
    ),
  );
  const criteria = Object.entries(laminae.some(({ strength }) => strength) ? CRITERIA : {}).map(([name, criterion]) =>
    output(mean(name), (at) => [
      Math.max(
        ...fibres.map(({ p, f, lamina }) => (lamina.strength ? criterion(inPly(at, p, f), lamina.strength) : 0)),
      ),
    ]),
  );
  const direction = (name: string, pick: (axes: readonly Vector[]) => Vector) =>
    output(mean(name, "x", "y", "z"), (at) => unit(pick(turned(at.axesAt(0), at.point.angle))));
  return [
    output(mean("membraneForce", "xx", "yy", "xy"), resultant(0)),
    output(mean("bendingMoment", "xx", "yy", "xy"), resultant(1)),
    output(mean("shearForce", "x", "y"), ({ point }) => section.shearForces(point)),
    ...places,
    ...plies,
    ...criteria,
    direction("normal", ([x, y]) => cross(x, y)),
    direction("sectionAxis", ([x]) => x),
    output(mean("thickness"), ({ point }) => [point.thickness]),
  ];
}

const unit = (vector: Vector) => vector.map((part) => part / Math.hypot(...vector));

function turned([x, y]: readonly Vector[], angle: number): Vector[] {
  const turn = turnBy(angle);
  return [0, 2].map((at) => [
    turn[at] * x[0] + turn[at + 1] * y[0],
    turn[at] * x[1] + turn[at + 1] * y[1],
    turn[at] * x[2] + turn[at + 1] * y[2],
  ]);
}

/** F S Fᵀ / det F, where F takes the section's axes to `x`, `y` and the normal. */
function cauchyStress(
  [xx, yy, xy]: readonly number[],
  [xz, yz]: readonly number[],
  [x, y]: readonly Vector[],
  stretch: number,
): number[] {
  const area = cross(x, y);
  const [normal, volume] = [unit(area), Math.hypot(...area) * stretch];
  const both = (a: readonly number[], b: readonly number[], i: number, j: number) => a[i] * b[j] + a[j] * b[i];
  const entry = (i: number, j: number) =>
    (xx * x[i] * x[j] +
      yy * y[i] * y[j] +
      xy * both(x, y, i, j) +
      xz * both(x, normal, i, j) +
      yz * both(y, normal, i, j)) /
    volume;
  return [entry(0, 0), entry(1, 1), entry(2, 2), entry(0, 1), entry(1, 2), entry(0, 2)];
}
