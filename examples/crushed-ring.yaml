title: A rubber ring is crushed onto itself between two rigid plates
mesh:
  - { shape: ring, name: ring, radii: [0.85, 1], divisions: [2, 60], cell: QUAD8 }
materials:
  rubber: { law: neo-hookean, shear: 1, bulk: 10 }
parts:
  - { on: ring, element: plane-strain, material: rubber }
contact:
  - { name: floor, slave: ring.outer, master: { shape: plane, through: [0, -1], normal: [0, 1] }, friction: 0.3 }
  - name: press
    slave: ring.outer
    master: { shape: plane, through: [0, 1], normal: [0, -1], uy: -1.72 * t }
    friction: 0.3
  - { name: fold, slave: ring.inner, master: ring.inner, friction: 0.3 }
analysis: { type: static, times: [0, { to: 1, steps: 20 }] }
probes:
  push: { field: press.force }
  passed: { field: fold.normalForce }
