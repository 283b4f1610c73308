// For fe's own packages. These may change in any release.
export { ArrayReader } from "./vtk/read-array.ts";
export { openVtk } from "./vtk/read-vtu.ts";
export { childrenOf } from "./vtk/xml.ts";
