title: The lowest modes of a steel plate that is clamped along one edge
mesh:
  - { shape: rectangle, name: plate, to: [200, 120], divisions: [16, 10], cell: QUAD8 }
materials:
  steel: { young: 210e3, poisson: 0.3, density: 7.85e-9 }
parts:
  - { on: plate, element: shell, material: steel, thickness: 4 }
supports:
  - { on: plate.xMin, ux: 0, uy: 0, uz: 0, rx: 0, ry: 0, rz: 0 }
analysis: { type: modal, modes: 6 }
probes:
  lowest: { field: frequency, mode: 1 }
