import { distance } from "fastest-levenshtein";

/** Bad input: a malformed file, an unknown group, options that describe no mesh. The message is meant for the user. */
export class MeshError extends Error {
  override readonly name = "MeshError";
}

/**
 * The candidate that `name` most plausibly misspells, or `undefined` if none is close. Letter case is free; beyond it,
 * one edit in three letters is allowed, and swapping two neighbours counts as one.
 */
function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  let nearest: string | undefined;
  let fewestEdits = Math.floor(name.length / 3) + 1;
  for (const candidate of candidates) {
    const edits = editsBetween(name.toLowerCase(), candidate.toLowerCase());
    if (edits < fewestEdits) [nearest, fewestEdits] = [candidate, edits];
  }
  return nearest;
}

function editsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  if (edits !== 2 || a.length !== b.length) return edits;
  let first = 0;
  while (a[first] === b[first]) first++;
  return a[first] === b[first + 1] && a[first + 1] === b[first] && a.slice(first + 2) === b.slice(first + 2) ? 1 : 2;
}

/** A sentence to append to a message about an unknown name: the likely spelling or, failing that, some valid names. */
export function suggestion(name: string, candidates: Iterable<string>): string {
  const names = [...new Set(candidates)];
  const nearest = nearestName(name, names);
  if (nearest !== undefined) return `Did you mean "${nearest}"?`;
  if (names.length === 0) return "There are none.";
  const shown = names.slice(0, 20).map((candidate) => `"${candidate}"`);
  return `There are ${shown.join(", ")}${names.length > shown.length ? ` and ${names.length - shown.length} more` : ""}.`;
}
