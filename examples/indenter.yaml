title: A steel ball dents an aluminium block, and is lifted off
mesh: # A quarter of each
  - shape: box
    name: ball
    to: [2.5, 2.5, 1.5]
    divisions: [10, 10, 3]
    grading: [2, 2, 2]
    map: [x, y, z + (1 - z / 2.5) * (6 - sqrt(36 - x^2 - y^2))]
  - { shape: box, name: block, from: [0, 0, -3], to: [4, 4, 0], divisions: [12, 12, 8], grading: [4, 4, 0.2] }
materials:
  steel: { young: 210e3, poisson: 0.3 }
  aluminium: { young: 70e3, poisson: 0.33, plasticity: { hardening: isotropic, yield: 250, tangentModulus: 2000 } }
parts:
  - { on: ball, element: solid, material: steel }
  - { on: block, element: solid, material: aluminium }
supports:
  - { on: [ball.xMin, block.xMin], ux: 0 }
  - { on: [ball.yMin, block.yMin], uy: 0 }
  - { on: block.zMin, uz: 0 }
  - { on: ball.zMax, uz: "-0.15 * min(t, 2 - t)" }
contact:
  - { name: dent, slave: block.zMax, master: ball.zMin }
analysis: { type: static, times: [0, { to: 1, steps: 5 }, 1.1, 2] }
probes:
  force: { field: dent.force, time: 1 }
  depth: { field: displacement, component: z, on: block.zMax, reduce: min }
