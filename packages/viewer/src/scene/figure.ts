import {
  BufferAttribute,
  BufferGeometry,
  type Camera,
  Color,
  Group,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  SRGBColorSpace,
  type Vector2,
  Vector3,
} from "three";
import { LineMaterial } from "three/addons/lines/LineMaterial.js";
import { LineSegments2 } from "three/addons/lines/LineSegments2.js";
import { LineSegmentsGeometry } from "three/addons/lines/LineSegmentsGeometry.js";
import { colourAt } from "../colours.ts";
import { coarsen } from "../geometry/coarsen.ts";
import type { Surface } from "../geometry/surface.ts";
import { paint } from "./materials.ts";

/** A draft has no fewer triangles than this, however slow they are. */
const FEWEST = 3000;

/** The model as three.js draws it: faces, their edges, and thick strokes. A draft has coarser faces, and no edges. */
export class Figure extends Group {
  readonly faces = new Mesh(new BufferGeometry(), paint());
  hasEdges = true;
  private readonly draft = new Mesh(new BufferGeometry(), this.faces.material);
  private readonly edges = new LineSegments(
    new BufferGeometry(),
    new LineBasicMaterial({ color: 0x10141c, transparent: true }),
  );
  private readonly strokes = new LineSegments2(
    new LineSegmentsGeometry(),
    new LineMaterial({ vertexColors: true, linewidth: 5 }),
  );
  /** What the draft is still to be made of. */
  private undrafted?: { readonly surface: Surface; readonly positions: Float32Array };
  /** Two for each stroke. */
  private ends: { readonly position: Vector3; readonly share: number }[] = [];

  constructor() {
    super();
    this.add(this.faces, this.draft, this.edges, this.strokes);
    for (const child of this.children) child.frustumCulled = false;
  }

  /** `shares` are the vertices' places in the range, or −1. */
  draw(surface: Surface, positions: Float32Array, shares: Float32Array): void {
    const { triangles, edges, lines, rims, cells } = surface;
    this.release();
    const position = new BufferAttribute(positions, 3);
    const geometryOf = (index: Uint32Array) =>
      new BufferGeometry().setAttribute("position", position).setIndex(new BufferAttribute(index, 1));
    this.faces.geometry = geometryOf(triangles).setAttribute("share", new BufferAttribute(shares, 1));
    this.edges.geometry = geometryOf(edges);
    this.undrafted = { surface, positions };
    // A fine mesh would drown its colours.
    this.edges.material.opacity = Math.min(0.35, 25 / Math.sqrt(edges.length));

    const blankCells = new Set<number>();
    for (let k = 0; rims.length > 0 && k < triangles.length; k++)
      if (shares[triangles[k]] < 0) blankCells.add(cells[triangles[k]]);
    const tells = (_: number, k: number) =>
      shares[rims[k]] >= 0 && shares[rims[k ^ 1]] >= 0 && blankCells.has(cells[rims[k]]);
    this.ends = [...lines, ...rims.filter(tells)].map((vertex) => ({
      position: new Vector3().fromArray(positions, 3 * vertex),
      share: shares[vertex],
    }));
    const colourOf = (share: number) => {
      const [red, green, blue] = share < 0 ? [0.45, 0.48, 0.53] : colourAt(share);
      return new Color().setRGB(red, green, blue, SRGBColorSpace).toArray();
    };
    this.strokes.geometry = new LineSegmentsGeometry()
      .setPositions(this.ends.flatMap((end) => end.position.toArray()))
      .setColors(this.ends.flatMap(({ share }) => colourOf(share)));
  }

  /** Shows all, or a draft with about a `part` of the triangles. */
  setDetail(part?: number): void {
    const { faces, draft, undrafted } = this;
    draft.visible = part !== undefined;
    faces.visible = !draft.visible;
    this.edges.visible = faces.visible && this.hasEdges;
    if (part === undefined || !undrafted) return;
    const { surface, positions } = undrafted;
    const index = coarsen(surface, positions, Math.max(FEWEST, (part * surface.triangles.length) / 3));
    draft.geometry = new BufferGeometry().setIndex(new BufferAttribute(index, 1));
    Object.assign(draft.geometry.attributes, faces.geometry.attributes);
    this.undrafted = undefined;
  }

  /** The share at the nearest end of a stroke, if that is within some pixels of a point on a screen of this `size`. */
  shareNear(point: Vector2, camera: Camera, size: Vector2): number | undefined {
    let [nearest, found]: [number, number?] = [10];
    for (const { position, share } of this.ends) {
      const { x, y } = position.clone().project(camera);
      const distance = Math.hypot(((1 + x) * size.x) / 2 - point.x, ((1 - y) * size.y) / 2 - point.y);
      if (share >= 0 && distance < nearest) [nearest, found] = [distance, share];
    }
    return found;
  }

  release(): void {
    for (const { geometry } of [this.faces, this.draft, this.edges, this.strokes]) geometry.dispose();
  }
}
