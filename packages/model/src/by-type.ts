import type { Mesh } from "@fe/mesh";

/** Splits cells into lists of one type each. */
export function byType({ cellTypes }: Mesh, cells: Int32Array): Int32Array[] {
  return [...new Set(cells.map((cell) => cellTypes[cell]))].map((type) =>
    cells.filter((cell) => cellTypes[cell] === type),
  );
}
