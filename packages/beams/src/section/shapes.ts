import { InputError, type Place, type Value, valueAt } from "@fe/model";
import { requireChoice, requirePositive } from "@fe/model/internal";

type Point = readonly [y: number, z: number];

/** A section by its constants, about its centroid and in its principal axes. A bar or a cable needs only the area. */
export interface GeneralSection {
  readonly shape: "general";
  readonly area: Value;
  /** ∫ z² dA and ∫ y² dA */
  readonly iy?: Value;
  readonly iz?: Value;
  /** Saint-Venant's constant. */
  readonly torsion?: Value;
  readonly shearAreaY?: Value;
  readonly shearAreaZ?: Value;
  readonly shearCentre?: readonly Value[];
  /** From the member's y axis to the principal one, in degrees about x. */
  readonly angle?: number;
  /** The points at which the normal stress may be largest. */
  readonly fibres?: readonly Point[];
  /** The largest shear stress of a torque is this times the torque, over `torsion`. */
  readonly torsionRadius?: Value;
}

/** Sizes that are functions of the place make a tapered member. A circle with a `wall` is a tube. */
export type BeamSection =
  | { readonly shape: "circle"; readonly radius: Value; readonly wall?: Value }
  | { readonly shape: "rectangle"; readonly sizeY: Value; readonly sizeZ: Value }
  /** `wall` is the thickness of all four, unless `wallZ` gives that of the two which z crosses. */
  | {
      readonly shape: "box";
      readonly sizeY: Value;
      readonly sizeZ: Value;
      readonly wall: Value;
      readonly wallZ?: Value;
    }
  | GeneralSection;

/** Of a section at one place. What a general section does not give is NaN. */
export interface Constants {
  readonly area: number;
  readonly iy: number;
  readonly iz: number;
  readonly torsion: number;
  readonly shearAreaY: number;
  readonly shearAreaZ: number;
  readonly torsionRadius: number;
  readonly shearCentre?: readonly number[];
  /** Its outline: a circle, or the hull of some points. */
  readonly radius?: number;
  readonly fibres?: readonly Point[];
}

export function isTapered(section: BeamSection): boolean {
  return Object.values(section)
    .flat()
    .some((value) => typeof value === "function");
}

const NEEDED = {
  circle: ["radius"],
  rectangle: ["sizeY", "sizeZ"],
  box: ["sizeY", "sizeZ", "wall"],
  general: ["area"],
};

/** Throws an InputError if the sizes make no section there. Shear areas depend on Poisson's ratio. */
export function constantsAt(section: BeamSection, place: Place, poisson = 0): Constants {
  requireChoice("the shape of a section", section.shape, Object.keys(NEEDED));
  const missing = NEEDED[section.shape].find((name) => Reflect.get(section, name) === undefined);
  if (missing) throw new InputError(`a ${section.shape} section needs ${missing}`);
  const read = (name: string, value?: Value) =>
    value === undefined ? Number.NaN : requirePositive(name, valueAt(value, place));
  if (section.shape === "circle") {
    const radius = read("radius", section.radius);
    return circle(radius, read("wall", section.wall ?? radius), poisson);
  }
  if (section.shape !== "general") {
    const [y, z] = [read("sizeY", section.sizeY), read("sizeZ", section.sizeZ)];
    if (section.shape === "rectangle") return rectangle(y, z);
    return box([y, z], [read("wall", section.wall), read("wallZ", section.wallZ ?? section.wall)], poisson);
  }
  const names = ["area", "iy", "iz", "torsion", "shearAreaY", "shearAreaZ", "torsionRadius"] as const;
  const [area, iy, iz, torsion, shearAreaY, shearAreaZ, torsionRadius] = names.map((name) => read(name, section[name]));
  const shearCentre = section.shearCentre?.map((value) => valueAt(value, place));
  return { area, iy, iz, torsion, shearAreaY, shearAreaZ, torsionRadius, shearCentre, fibres: section.fibres };
}

/** Cowper's shear area. */
function circle(radius: number, wall: number, poisson: number): Constants {
  if (wall > radius * (1 + 1e-9)) throw new InputError(`wall is ${wall}, which is more than the radius`);
  const hole = (1 - wall / radius) ** 2;
  const area = Math.PI * wall * (2 * radius - wall);
  const inertia = (area * radius * radius * (1 + hole)) / 4;
  const shearArea = (6 * (1 + poisson) * area) / (7 + 6 * poisson + ((20 + 12 * poisson) * hole) / (1 + hole) ** 2);
  const shear = { shearAreaY: shearArea, shearAreaZ: shearArea };
  return { area, iy: inertia, iz: inertia, torsion: 2 * inertia, ...shear, torsionRadius: radius, radius };
}

/** Roark's torsion constant, which is within 0.5% of Saint-Venant's series. */
function rectangle(y: number, z: number): Constants {
  const [long, short, area] = [Math.max(y, z), Math.min(y, z), y * z];
  const torsion = long * short ** 3 * (1 / 3 - 0.21 * (short / long) * (1 - (short / long) ** 4 / 12));
  return {
    area,
    iy: (area * z * z) / 12,
    iz: (area * y * y) / 12,
    torsion,
    shearAreaY: (5 * area) / 6,
    shearAreaZ: (5 * area) / 6,
    torsionRadius: (torsion * (3 * long + 1.8 * short)) / area ** 2,
    fibres: [-y, y].flatMap((a) => [-z, z].map((b): Point => [a / 2, b / 2])),
  };
}

/** Bredt's torsion constant and Cowper's shear areas, which both take the walls as thin. */
function box(sizes: readonly number[], walls: readonly number[], poisson: number): Constants {
  if (walls.some((wall, k) => 2 * wall >= sizes[k])) throw new InputError("the walls of the box leave it no hole");
  const [outer, hole] = [0, 2].map((count) => rectangle(sizes[0] - count * walls[0], sizes[1] - count * walls[1]));
  const [area, spans] = [outer.area - hole.area, sizes.map((size, k) => size - walls[k])];
  const enclosed = spans[0] * spans[1];
  const torsion = (2 * enclosed ** 2) / (spans[0] / walls[1] + spans[1] / walls[0]);
  const [shearAreaY, shearAreaZ] = [0, 1].map((k) => {
    const n = spans[1 - k] / spans[k];
    const m = (n * walls[k]) / walls[1 - k];
    const plain = 12 + 72 * m + 150 * m ** 2 + 90 * m ** 3 + poisson * (11 + 66 * m + 135 * m ** 2 + 90 * m ** 3);
    return (10 * (1 + poisson) * (1 + 3 * m) ** 2 * area) / (plain + 10 * n * n * m * (3 + poisson + 3 * m));
  });
  const [iy, iz, torsionRadius] = [
    outer.iy - hole.iy,
    outer.iz - hole.iz,
    torsion / (2 * enclosed * Math.min(...walls)),
  ];
  return { area, iy, iz, torsion, shearAreaY, shearAreaZ, torsionRadius, fibres: outer.fibres };
}
