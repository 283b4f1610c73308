import type { Zone } from "@fe/contact";
import { halvesOf, reversed, type Side } from "@fe/contact/internal";
import type { Context } from "@fe/model";

/** Whether a face is a shell with no solid behind either side. */
export const isSheet = ({ solids, part }: Side) => solids === 0 && !!part?.sheet;

/** Whether it is the side of a shell that was not turned towards the other surface at the start. */
export const isBack = (side: Side) => "back" in side;

/** The other side of a shell's front. */
export const backOf = (front: Side): Side & { back: true } => ({ ...reversed(front), back: true });

/** A zone with both sides of its shells. The backs come last. */
export function withBacks(zone: Zone): Zone {
  const [slaveFaces, masterFaces] = [zone.slaveFaces, zone.masterFaces].map((faces) => [
    ...faces,
    ...faces.filter(isSheet).map(backOf),
  ]);
  return { ...zone, slaveFaces, masterFaces };
}

/** The indices of the front and the back of each cell that has both. */
export function twinsOf(faces: readonly Side[]): [number, number][] {
  const fronts = new Map(faces.flatMap((face, f) => (isBack(face) ? [] : [[face.cell, f]])));
  return faces.flatMap((face, f): [number, number][] => (isBack(face) ? [[fronts.get(face.cell) ?? f, f]] : []));
}

/** Half the largest thickness of a shell's cell, whether or not its zone counts that. */
export function halfOf(context: Context, face: Side): number {
  return Math.max(...(halvesOf(context, face) ?? [0]));
}
