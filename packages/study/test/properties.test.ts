// The properties that every element has. A new one needs only a row in `ELEMENTS`.
import { bar, beam, cable } from "@fe/beams";
import { solveDynamic, solveModal } from "@fe/dynamics";
import { axisymmetric, load, planeStrain, planeStress, solid } from "@fe/elements";
import { elastic, vonMises } from "@fe/materials";
import { box, createMesh, line, mapNodes, rectangle, rotate, scale, translate } from "@fe/mesh";
import { checkTangent, createModel } from "@fe/model";
import { cross, dot, largestMagnitude } from "@fe/model/internal";
import { axisymmetricShell, grid, planeStrainShell, planeStressShell, plate, shell, solidShell } from "@fe/shells";
import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, test } from "vitest";

const CONSTANTS = { young: 1000, poisson: 0.3, density: 2, expansion: 1e-3 };
const steel = elastic(CONSTANTS);
const yielding = vonMises({ ...CONSTANTS, hardening: "kinematic", yield: 2, tangentModulus: 100 });

/** The unit square or cube, with no two cells alike. */
const uneven = ([x, y, z]) => [x + 0.5 * x * (1 - x) * y, y + 0.4 * y * (1 - y) * x, z];
const square = (cell) => mapNodes(rectangle({ name: "part", to: [1, 1], divisions: 2, cell }), uneven);
const slab = (cell, depth) => mapNodes(box({ name: "part", to: [1, 1, depth], divisions: [2, 2, 1], cell }), uneven);
const rod = (cell, divisions = 3) => line({ name: "part", to: [1, 0, 0], divisions, grading: divisions, cell });
const bow = (cell) => mapNodes(rod(cell), ([s]) => [Math.cos(s), Math.sin(s), 0]);
const oblong = (size) => ({ shape: "rectangle", sizeY: 0.1 * size, sizeZ: 0.2 * size });
const single = (cell, nodes) =>
  createMesh({ nodes, cells: [{ type: cell, nodes: nodes.map((_, a) => a) }], cellGroups: { part: [0] } });

/**
 * `term` takes further options, and the unit of length. `volume` is what has mass, and `free` the number of motions
 * without energy, if they are not just the rigid ones. `turns` and `yields` tell of large rotation and plasticity.
 */
const ELEMENTS = [
  { name: "solid", mesh: slab("HEXA8", 1), term: (more) => solid(more), volume: 1, turns: true, yields: true },
  {
    name: "plane strain",
    mesh: square("TRIA3"),
    term: (more) => planeStrain(more),
    volume: 1,
    turns: true,
    pinned: true,
  },
  { name: "plane stress", mesh: square("QUAD4"), term: (more) => planeStress(more), volume: 1, yields: true },
  { name: "axisymmetric", mesh: square("QUAD4"), term: (more) => axisymmetric(more), volume: 0.5 },
  ...["dkt", "dst", "q4g"].flatMap((formulation) =>
    ["TRIA3", "QUAD4"].flatMap((cell) =>
      [0, 0.07].map((offset) => ({
        name: `${formulation} plate on ${cell} at the offset ${offset}`,
        mesh: square(cell),
        term: (more, size) => plate({ formulation, thickness: 0.1 * size, offset: offset * size, ...more }),
        volume: 0.1,
        yields: true,
        couples: offset !== 0,
      })),
    ),
  ),
  ...[
    ["plane-strain shell", planeStrainShell, 0.1, true],
    ["plane-stress shell", planeStressShell, 0.1],
    ["axisymmetric shell", axisymmetricShell, 0.1 * Math.sin(1)],
  ].flatMap(([name, make, volume, pinned]) =>
    [false, true].map((curvedMetric) => ({
      name: `${name}${curvedMetric ? " with the curved metric" : ""}`,
      mesh: bow("SEG3"),
      term: (more, size) => make({ thickness: 0.1 * size, curvedMetric, ...more }),
      volume,
      yields: true,
      pinned,
      curved: true,
      couples: curvedMetric,
    })),
  ),
  {
    name: "shell",
    mesh: rectangle({ name: "part", to: [1, 1], divisions: 2, cell: "QUAD8" }),
    term: (more, size) => shell({ thickness: 0.1 * size, ...more }),
    volume: 0.1,
    free: 6 + 4 * 3,
  },
  {
    name: "solid shell",
    mesh: slab("HEXA8", 0.1),
    term: (more) => solidShell(more),
    volume: 0.1,
    turns: true,
    yields: true,
  },
  {
    name: "grid",
    mesh: single("TRIA3", [
      [0, 0, 0],
      [2, 0, 0],
      [0.3, 1, 0],
    ]),
    term: (more, size, along) => grid({ areaPerWidth: 0.01 * size, direction: along, ...more }),
    volume: 0.01,
    free: 8,
    turns: true,
    yields: true,
  },
  ...["euler", "timoshenko"].flatMap((formulation) => [
    {
      name: `${formulation} beam`,
      mesh: rod("SEG2"),
      term: (more, size, _, yAxis) => beam({ formulation, section: oblong(size), yAxis, ...more }),
      volume: 0.02,
    },
    {
      name: `curved ${formulation} beam with an offset shear centre`,
      mesh: bow("SEG3"),
      term: (more, size, yAxis) => {
        const [area, inertia] = [0.02 * size ** 2, 1e-4 * size ** 4];
        const constants = {
          area,
          iy: inertia,
          iz: 2 * inertia,
          torsion: inertia,
          shearAreaY: area / 2,
          shearAreaZ: area / 3,
        };
        const section = { shape: "general", ...constants, shearCentre: [0.03 * size, -0.05 * size] };
        return beam({ formulation, section, yAxis, ...more });
      },
      volume: 0.02,
    },
  ]),
  {
    name: "bar",
    mesh: rod("SEG2", 1),
    term: (more, size) => bar({ section: oblong(size), ...more }),
    volume: 0.02,
    free: 5,
    turns: true,
    yields: true,
  },
  {
    name: "cable",
    mesh: rod("SEG2", 1),
    term: (more, size) => cable({ section: oblong(size), ...more }),
    volume: 0.02,
    free: 5,
    turns: true,
    slackens: true,
  },
];

const NAMES = ["ux", "uy", "uz", "rx", "ry", "rz"];
const stateOf = (values) => ({ values, previous: values.map(() => 0), time: 1, timeStep: 1, loadFactor: 1 });
const times = (rows, values) => rows.map((row) => dot(row, values));
const energyOf = (rows, values) => dot(values, times(rows, values));

function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return (2 * state) / 2147483647 - 1;
  };
}

function spectrumOf(rows) {
  const { realEigenvalues } = new EigenvalueDecomposition(new Matrix(rows), { assumeSymmetric: true });
  return realEigenvalues.toSorted((a, b) => a - b);
}

/** An element on a mesh, with dense matrices. `axes` are where the global x and y axes have turned to. */
function specimen(
  { mesh, term },
  {
    more = {},
    size = 1,
    axes = [
      [1, 0, 0],
      [0, 1, 0],
    ],
    loads = [],
  } = {},
) {
  const model = createModel(mesh, [term({ on: "part", material: steel, ...more }, size, ...axes), ...loads]);
  const [own, ...others] = model.terms.map(({ build }) => build({ ...model, warn() {} }));
  const { count } = model.unknowns;
  const rest = new Float64Array(count);
  const dense = (fill) => {
    const rows = Array.from(rest, () => new Float64Array(count));
    fill({
      add(unknowns, block) {
        for (let k = 0; k < unknowns.length ** 2; k++) {
          const [row, column] = [unknowns[Math.floor(k / unknowns.length)], unknowns[k % unknowns.length]];
          if (row >= 0 && column >= 0) rows[row][column] += block[k];
        }
      },
    });
    return rows;
  };
  const forcesOf = (values, terms = [own]) => {
    const forces = rest.slice();
    for (const one of terms) one.assemble?.(stateOf(values), forces);
    return forces;
  };
  /** From the six components that a function gives each node's place. */
  const valuesOf = (at) => {
    const values = rest.slice();
    for (let node = 0; 3 * node < model.mesh.coordinates.length; node++) {
      const six = at([...model.mesh.coordinates.subarray(3 * node, 3 * node + 3)], node);
      for (const [k, name] of NAMES.entries()) values[model.unknowns.find(node, name)] = six[k] ?? 0;
    }
    return values;
  };
  const stiffness = () => dense((sink) => own.assemble(stateOf(rest), rest.slice(), sink));
  return { model, own, others, rest, dense, forcesOf, valuesOf, stiffness };
}

describe.each(ELEMENTS)("$name", (element) => {
  const { model, own, rest, dense, forcesOf, valuesOf, stiffness } = specimen(element);
  const { dimension, axisymmetric: revolves } = model;
  const spin = dimension === 3 ? [0.3, -0.5, 0.7] : [0, 0, revolves ? 0 : 1];
  const turning = valuesOf((place) => [...cross(spin, place), ...spin]);
  const rising = valuesOf(() => [0, 1, 0]);

  test("its stiffness is symmetric and positive, and only rigid motions are free", () => {
    const rows = stiffness();
    const largest = largestMagnitude(rows.map(largestMagnitude));
    expect(largestMagnitude(rows.flatMap((row, i) => [...row].map((x, j) => x - rows[j][i])))).toBeLessThan(
      1e-13 * largest,
    );
    // A cable that bears nothing is held across itself by a trace of tension.
    const noise = (element.slackens ? 1e-8 : 1e-13) * largest;
    const spectrum = spectrumOf(rows);
    expect(spectrum[0]).toBeGreaterThan(-noise);
    expect(spectrum.filter((value) => value < noise).length).toBe(element.free ?? (revolves ? 1 : 3 * dimension - 3));
    for (const motion of [rising, turning]) expect(largestMagnitude(times(rows, motion))).toBeLessThan(10 * noise);
  });

  test("its energy does not depend on where it lies, or on the units", () => {
    const [size, degrees] = [1e-3, revolves ? 0 : 50];
    const axis = dimension === 3 ? [1, 2, 3] : [0, 0, 1];
    const turned = (vector) => [...rotate(single("POI1", [vector.slice(0, 3)]), { axis, angle: degrees }).coordinates];
    const mesh = translate(scale(rotate(element.mesh, { axis, angle: degrees }), { by: size }), { by: [0, 5, 0] });
    const moved = specimen({ ...element, mesh }, { size, axes: [turned([1, 0, 0]), turned([0, 1, 0])] });
    const random = seeded(7);
    const shakes = Array.from({ length: 99 }, () =>
      NAMES.map((_, k) => (dimension === 3 || k < 2 || k === 5 ? random() : 0)),
    );
    const before = valuesOf((_, node) => shakes[node]);
    const after = moved.valuesOf((_, node) => [
      ...turned(shakes[node]).map((x) => x * size),
      ...turned(shakes[node].slice(3)),
    ]);
    const power = dimension === 2 && !revolves ? 2 : 3;
    expect(energyOf(moved.stiffness(), after) / energyOf(stiffness(), before) / size ** power).toBeCloseTo(1, 6);
    expect(
      energyOf(moved.dense(moved.own.mass), after) / energyOf(dense(own.mass), before) / size ** (power + 2),
    ).toBeCloseTo(1, 6);
  });

  const kinds = [
    ["elastic", {}],
    ...(element.yields ? [["plastic", { material: yielding }]] : []),
    ...(element.turns && !element.slackens ? [["in large rotation", { kinematics: "large-rotation" }]] : []),
    ...(element.turns && element.yields ? [["both", { kinematics: "large-rotation", material: yielding }]] : []),
  ];
  test.each(kinds)("its tangent is exact: %s", (_, more) => {
    const one = specimen(element, { more });
    const random = seeded(11);
    const shaken = (stretch) =>
      one.valuesOf((place) => NAMES.map((_, k) => stretch * (place[k] ?? 0) + 0.01 * random()));
    const check = checkTangent(one.model, { history: [shaken(0.02)], values: shaken(0.05) });
    expect(check.error, check.worst).toBeLessThan(1e-5);
  });

  if (element.turns)
    test("no rigid rotation strains it, at any angle", () => {
      const one = specimen(element, { more: { kinematics: "large-rotation" } });
      const { coordinates } = rotate(element.mesh, { axis: spin, angle: 140 });
      const values = one.valuesOf((place, node) => place.map((x, i) => coordinates[3 * node + i] - x));
      expect(largestMagnitude(one.forcesOf(values))).toBeLessThan(1e-11);
    });

  test.each([false, true])("it has its whole mass, and none that is negative; lumped: %s", (lumped) => {
    const rows = dense((sink) => own.mass(sink, { lumped }));
    expect(energyOf(rows, rising) / (2 * element.volume)).toBeCloseTo(1, element.curved ? 3 : 10);
    expect(spectrumOf(rows)[0]).toBeGreaterThan(-1e-14);
    const { nodeOf } = model.unknowns;
    expect(rows.some((row, i) => row.some((mass, j) => mass !== 0 && nodeOf[i] !== nodeOf[j]))).toBe(!lumped);
  });

  test("its weight has the force and the moment of its mass", () => {
    const weighed = specimen(element, { loads: [load({ gravity: [0, -3, 0].slice(0, dimension) })] });
    const [weight, inertia] = [weighed.forcesOf(rest, weighed.others), times(dense(own.mass), rising)];
    for (const motion of [rising, turning]) expect(dot(weight, motion)).toBeCloseTo(3 * dot(inertia, motion), 9);
  });

  test.each(["consistent", "lumped"])("it falls freely with a %s mass", async (mass) => {
    const falling = specimen(element, { loads: [load({ gravity: [0, -3, 0].slice(0, dimension) })] }).model;
    const result = await solveDynamic(falling, { times: [0, { to: 0.02, steps: 4 }], mass });
    const momentum = result.probe({ field: "momentum", component: "y", reduce: "sum" });
    expect(momentum / (2 * element.volume * -0.06)).toBeCloseTo(1, element.curved ? 3 : 5);
  });

  if (!element.free)
    test("its modes begin with its rigid motions", async () => {
      const rigid = revolves ? 1 : 3 * dimension - 3;
      const { modes } = await solveModal(model, { modes: rigid + 1 });
      const found = modes.map((mode) => mode.probe({ field: "frequency" }));
      expect(largestMagnitude(found.slice(0, rigid))).toBeLessThan(1e-3 * found[rigid]);
    });

  test("it expands freely without force", () => {
    const heated = specimen(element, { loads: [load({ on: "part", temperatureRise: 10 })] });
    // What is held along z expands the more in its plane.
    const grown = valuesOf((place) => place.map((x) => 0.01 * (element.pinned ? 1.3 : 1) * x));
    const left = largestMagnitude(heated.forcesOf(grown)) / largestMagnitude(heated.forcesOf(rest));
    expect(left).toBeLessThan(element.curved ? 1e-3 : 1e-10);
  });

  if (!revolves)
    test("its geometric stiffness turns its nodal forces with it", () => {
      const random = seeded(3);
      const strained = valuesOf(([x, y, z]) =>
        [x + 0.5 * y + 0.01 * random(), 0.3 * y + 0.01 * random(), z].map((u) => 1e-7 * u),
      );
      const forces = forcesOf(strained);
      const changes = times(
        dense((sink) => own.geometricStiffness(stateOf(strained), sink)),
        turning,
      );
      // The work of the nodal forces on the second-order part of a rigid rotation.
      const second = valuesOf((place) => cross(spin, cross(spin, place)));
      // Where a stretch causes moments too, it leaves out their small part.
      expect(dot(changes, turning) / -dot(forces, second)).toBeCloseTo(1, element.couples ? 2.5 : 4);
    });
});
