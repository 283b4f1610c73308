title: A round die is pressed into a soft slab, and dragged along it
mesh:
  - { shape: ring, name: die, centre: [2, 1.2], radii: [0.8, 1.2], angles: [180, 360], divisions: [2, 24] }
  - { shape: rectangle, name: slab, from: [0, -1.2], to: [10, 0], divisions: [60, 8] }
materials:
  hard: { law: neo-hookean, shear: 10, bulk: 25 }
  soft: { law: neo-hookean, shear: 1, bulk: 2.5 }
parts:
  - { on: die, element: plane-strain, material: hard }
  - { on: slab, element: plane-strain, material: soft }
supports:
  - { on: slab.yMin, ux: 0, uy: 0 }
  - { on: [die.inner, die.start, die.end], ux: "6 * max(t - 1, 0)", uy: "-0.3 * min(t, 1)" }
contact:
  - { name: sole, slave: slab.yMax, master: die.outer, friction: 0.3 }
analysis: { type: static, times: [0, { to: 1, steps: 2 }, { to: 2, steps: 30 }] }
probes:
  drag: { field: sole.forceX }
  push: { field: sole.forceY }
