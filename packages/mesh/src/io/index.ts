export { readMesh } from "./read-mesh.ts";
export { isOurResult } from "./vtk/document.ts";
export { writePvd } from "./vtk/write-pvd.ts";
export { type Field, type VtuOptions, writeVtu } from "./vtk/write-vtu.ts";
