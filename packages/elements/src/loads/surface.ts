import { type Selection, selectCells } from "@fe/mesh";
import {
  type BodyLoad,
  type Context,
  displacement,
  type Field,
  InputError,
  type Place,
  type Plan,
  requireCells,
  type Supply,
  type Term,
  type Value,
  valueAt,
} from "@fe/model";
import {
  combineLoads,
  type Face,
  type FacePoint,
  faceNormal,
  facePoints,
  facesOf,
  requireOutside,
} from "@fe/model/internal";
import { perLength } from "./body.ts";
import { deadLoad, nodeLoader } from "./dead-load.ts";

type Intensity = (place: Place, face: Face, point: FacePoint) => ArrayLike<number>;

/** A force or moment per unit area of the selection's faces or, if it has none, per unit length of its edges. */
export function distributed(plan: Plan, on: Selection, field: Field, at: BodyLoad["at"]): (context: Context) => Term {
  const { mesh, dimension } = plan;
  const faces = dimension === 3 ? selectCells(mesh, on, 2) : [];
  const cells = requireCells(mesh, on, faces.length > 0 ? 2 : 1);
  const members = new Set(cells.filter((cell) => plan.partOf(cell)?.line));
  const others = cells.filter((cell) => !members.has(cell));
  const isMoment = field !== displacement;
  const onMembers = { cells: members, isMoment, at: isMoment && dimension === 2 ? aboutZ(at) : at };
  const along = members.size > 0 ? [perLength(plan, onMembers)] : [];
  const supplies: Supply[] = [
    { field, cells: others, at: (place, { loadFactor }) => Array.from(at(place), (part) => loadFactor * part) },
  ];
  return (context) =>
    combineLoads([
      { ...integrated(context, facesOf(context, others), field, at), supplies },
      ...along.map((make) => make(context)),
    ]);
}

/** A member in a plane would drop the other components unnoticed. */
function aboutZ(at: BodyLoad["at"]): BodyLoad["at"] {
  return (place) => {
    const moment = at(place);
    if (moment[0] || moment[1]) throw new InputError("in a two-dimensional model, a moment must be about z");
    return moment;
  };
}

/** A pressure on the undeformed faces, positive into the solid. */
export function pressure(context: Context, on: Selection, value: Value): Term {
  const { mesh, dimension } = context;
  const faces = facesOf(context, requireCells(mesh, on, dimension - 1));
  requireOutside(mesh, faces);
  const term = integrated(context, faces, displacement, (place, face, { xi }) => {
    const amount = valueAt(value, place);
    return faceNormal(face, mesh.coordinates, xi).map((component) => -amount * component);
  });
  return { ...term, supplies: [pressing(faces, value)] };
}

export function pressing(faces: readonly Face[], value: Value): Supply {
  return {
    field: displacement,
    cells: faces.map(({ cell }) => cell),
    at: (place, { loadFactor }) => (place.normal ?? []).map((part) => -loadFactor * valueAt(value, place) * part),
  };
}

function integrated(context: Context, faces: readonly Face[], field: Field, intensity: Intensity): Term {
  const add = nodeLoader(context, field);
  return deadLoad(context, (t, forces) => {
    for (const face of faces) {
      for (const point of facePoints(face, context.mesh.coordinates, context.axisymmetric)) {
        const [x, y, z] = point.position;
        const vector = intensity({ x, y, z, t }, face, point);
        for (const [a, node] of face.nodes.entries()) add(forces, node, point.area * point.shape[a], vector);
        if (field !== displacement) continue;
        for (const [i, unknown] of face.bubble?.entries() ?? [])
          if (unknown >= 0) forces[unknown] += point.area * vector[i];
      }
    }
  });
}
