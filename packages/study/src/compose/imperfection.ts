import { solveBuckling, withImperfection } from "@fe/dynamics";
import { type Mesh, type Selection, selectNodes } from "@fe/mesh";
import { InputError, type Model, SolveError } from "@fe/model";
import type { Study } from "../schema/study.ts";

/**
 * Moves the nodes of a study's mesh by a buckling mode of its `model`. Returns that mesh, the study with the points
 * that it selects moved likewise, and a line on the mode.
 */
export async function imperfect(
  study: Study,
  model: Model,
  { mode = 1, amplitude }: NonNullable<Study["imperfection"]>,
) {
  const warnings: string[] = [];
  try {
    const { modes } = await solveBuckling(model, { modes: mode, onWarning: (message) => warnings.push(message) });
    if (modes.length < mode) throw new InputError(`there is no mode ${mode}`);
    const mesh = withImperfection(modes[mode - 1], amplitude);
    const factor = modes[mode - 1].probe({ field: "bucklingFactor" }).toPrecision(6);
    const notes = [`mode ${mode}, which buckles at the factor ${factor}`, ...warnings].map(
      (line) => `imperfection: ${line}`,
    );
    return { mesh, study: moved(study, model.userMesh, mesh), notes };
  } catch (error) {
    if (error instanceof InputError || error instanceof SolveError) error.message = `imperfection: ${error.message}`;
    throw error;
  }
}

function moved<T>(entry: T, before: Mesh, after: Mesh): T {
  if (Array.isArray(entry)) return entry.map((inner) => moved(inner, before, after)) as T;
  if (typeof entry !== "object" || entry === null) return entry;
  const copy = Object.fromEntries(Object.entries(entry).map(([key, inner]) => [key, moved(inner, before, after)]));
  if (!Array.isArray(copy.at)) return copy as T;
  const nodes = selectNodes(before, entry as Selection);
  return { ...copy, at: Array.from(nodes, (node) => [...after.coordinates.subarray(3 * node, 3 * node + 3)]) } as T;
}
