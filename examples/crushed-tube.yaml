title: A thin tube is crushed between two rigid plates until it touches itself
mesh: # Half of the tube, from its top round to its bottom
  - { shape: rectangle, name: tube, to: [1, 0.2], divisions: [48, 1], cell: QUAD8, map: [sin(pi * x), y, cos(pi * x)] }
materials:
  steel: { young: 210e3, poisson: 0.3 }
parts:
  - { on: tube, element: shell, material: steel, thickness: 0.02, kinematics: large-rotation }
supports:
  - { on: [tube.xMin, tube.xMax], ux: 0, ry: 0, rz: 0 }
  - { on: [tube.yMin, tube.yMax], uy: 0, rx: 0, rz: 0 }
contact:
  - { name: floor, slave: tube, master: { shape: plane, through: [0, 0, -1.01], normal: [0, 0, 1] } }
  - { name: press, slave: tube, master: { shape: plane, through: [0, 0, 1.01], normal: [0, 0, -1], uz: -1.925 * t } }
  - { name: fold, slave: tube, master: tube }
analysis: { type: static, times: [0, { to: 1, steps: 24 }] }
probes:
  push: { field: press.force }
  passed: { field: fold.normalForce }
  top: { field: displacement, component: z, on: tube.xMin, reduce: mean }
  bottom: { field: displacement, component: z, on: tube.xMax, reduce: mean }
