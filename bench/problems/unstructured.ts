import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { readMesh } from "@fe/mesh/io";
import type { Problem } from "./problem.ts";
import { HERTZ, hertzOn } from "./structured.ts";

/**
 * The Hertz problem in TETRA10 cells from Gmsh, of some `size` at the point of contact. Nothing if Gmsh is not
 * installed.
 */
export async function tetrahedra(size: number, folder: string): Promise<Problem | undefined> {
  const { radius, side, overlap } = HERTZ;
  const script = `SetFactory("OpenCASCADE");
    Box(1) = {0, 0, ${-side}, ${side}, ${side}, ${side}};
    Box(2) = {0, 0, -1, ${side}, ${side}, ${side + 1 - overlap}};
    Sphere(3) = {0, 0, ${radius - overlap}, ${radius}};
    Rotate {{1, 0, 0}, {0, 0, ${radius - overlap}}, Pi / 2} { Volume{3}; }
    BooleanIntersection(4) = { Volume{2}; Delete; }{ Volume{3}; Delete; };
    e = 1e-4; s = ${side} + e; o = ${overlap} + e;
    Physical Volume("base") = {1};
    Physical Volume("punch") = {4};
    Physical Surface("base.zMin") = Surface In BoundingBox{-e, -e, -s, s, s, 2 * e - s};
    Physical Surface("base.zMax") = Surface In BoundingBox{-e, -e, -e, s, s, e};
    Physical Surface("base.xMin") = Surface In BoundingBox{-e, -e, -s, e, s, e};
    Physical Surface("base.yMin") = Surface In BoundingBox{-e, -e, -s, s, e, e};
    Physical Surface("punch.zMax") = Surface In BoundingBox{-e, -e, s - 2 * o, s, s, s};
    Physical Surface("punch.xMin") = Surface In BoundingBox{-0.1, -1, -1, 0.1, s + 1, s};
    Physical Surface("punch.yMin") = Surface In BoundingBox{-1, -0.1, -1, s + 1, 0.1, s};
    low() = Surface In BoundingBox{-5, -5, -1, s + 5, s + 5, s / 2};
    low() -= Surface In BoundingBox{-e, -e, -e, s, s, e};
    Physical Surface("punch.zMin") = low();
    Field[1] = MathEval;
    Field[1].F = "${size} * (1 + (x * x + y * y + z * z) / 16)";
    Background Field = 1;
    Mesh.MeshSizeExtendFromBoundary = 0;
    Mesh.MeshSizeMax = 2;
    Mesh.ElementOrder = 2;
  `;
  writeFileSync(join(folder, "cap.geo"), script);
  const { error, status, stderr } = spawnSync("gmsh", ["-3", "cap.geo", "-o", "cap.msh"], {
    cwd: folder,
    encoding: "utf8",
  });
  if (error) return undefined;
  if (status !== 0) throw new Error(`Gmsh failed: ${stderr}`);
  return hertzOn("hertz in TETRA10", await readMesh(readFileSync(join(folder, "cap.msh")), "cap.msh"));
}
