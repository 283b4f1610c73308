# yaml-language-server: $schema=../packages/study/dist/study.schema.json
title: A steel ball of radius 100 mm is pressed on a steel block
mesh:
  # Only the cap of the ball is meshed: a rectangle whose lower side is bent onto the sphere.
  - shape: rectangle
    name: ball
    to: [20, 20]
    divisions: [60, 40]
    grading: [60, 100]
    map: [x, y + (1 - y / 20) * (100 - sqrt(100^2 - x^2))]
  - { shape: rectangle, name: block, from: [0, -20], to: [20, 0], divisions: [60, 40], grading: [60, 0.01] }
materials:
  steel: { young: 210e3, poisson: 0.3 }
parts:
  - { on: [ball, block], element: axisymmetric, material: steel }
supports:
  - { on: [ball.xMin, block.xMin], ux: 0 }
  - { on: block.yMin, uy: 0 }
  - { on: ball.yMax, uy: -0.01 * t }
contact:
  - { slave: ball.yMin, master: block.yMax, formulation: discrete }
analysis: { type: static, times: [0, { to: 1, steps: 4 }] }
probes:
  forcePerRadian: { field: reaction, component: y, on: block.yMin, reduce: sum }
  peakPressure: { field: contactPressure, reduce: max }
