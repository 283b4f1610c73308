import type { Snapshot } from "./snapshot.ts";

/** Every field of a step, sorted as the writers of files take them. */
export function splitFields({ fieldNames, field }: Snapshot) {
  const fields = fieldNames.map(field);
  return { nodeFields: fields.filter(({ onCells }) => !onCells), cellFields: fields.filter(({ onCells }) => onCells) };
}
