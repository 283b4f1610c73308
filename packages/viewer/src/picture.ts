import type { Mesh } from "@fe/mesh";
import type { VtuContent } from "@fe/mesh/io";
import { isStatus, STATUSES } from "./colours.ts";
import { choicesOf, favouriteOf, fieldsOf, fittingScale, isSame, nodeValuesOf, rangeOf, valuesOn } from "./fields.ts";
import { Outline } from "./geometry/outline.ts";
import { positionsOf } from "./geometry/positions.ts";
import { type Surface, surfaceOf } from "./geometry/surface.ts";
import { numberText, offer } from "./panel/dom.ts";
import { legendOf } from "./panel/legend.ts";
import type { Panel } from "./panel/panel.ts";
import { Stage } from "./scene/stage.ts";

function isSameMesh(a: Mesh, b: Mesh): boolean {
  if (a === b) return true;
  const hasGroup = ([name, cells]: [string, Int32Array]) => isSame(cells, b.cellGroups.get(name) ?? [-1]);
  return (
    (["coordinates", "cellTypes", "cellNodes"] as const).every((key) => isSame(a[key], b[key])) &&
    a.cellGroups.size === b.cellGroups.size &&
    [...a.cellGroups].every(hasGroup)
  );
}

/** Draws one step as the panel's settings ask, and keeps what the next can use again. */
export class Picture {
  grid?: VtuContent;
  private readonly stage: Stage;
  private outline?: Outline;
  private seen?: { readonly settings: string; readonly surface: Surface };
  private positions: Float32Array = new Float32Array();
  private range?: readonly number[];
  /** Until the user gives a scale: the least that a step has asked for, so that it holds still through time. */
  private ownScale = Infinity;
  private isFitted = false;

  constructor(private readonly panel: Panel) {
    this.stage = new Stage(panel.canvas);
  }

  /** `isApart` tells that its displacements have nothing to do with those of the steps before. */
  take(grid: VtuContent, isApart: boolean): void {
    const [{ panel }, { mesh }] = [this, grid];
    if (this.outline && isSameMesh(this.outline.mesh, mesh)) this.outline.mesh = mesh;
    else {
      const size = this.outline?.size;
      [this.outline, this.seen] = [new Outline(mesh), undefined];
      this.isFitted &&= size === this.outline.size;
      if (!this.isFitted) panel.field.value = "";
      panel.listParts(this.outline.parts);
    }
    const names = fieldsOf(grid).map(({ name }) => name);
    offer(panel.field, names, favouriteOf(grid));
    panel.thickLabel.hidden = !names.includes("thickness");
    const isMoved = nodeValuesOf(grid, "displacement")?.some(Boolean);
    if (isApart) this.ownScale = Infinity;
    if (isMoved) this.ownScale = Math.min(this.ownScale, fittingScale(grid, this.outline.size));
    this.grid = grid;
  }

  /** `swing` multiplies the displacements. */
  draw(swing = 1): void {
    const { panel, grid, outline, stage } = this;
    if (!grid || !outline) return;
    const field = fieldsOf(grid).find(({ name }) => name === panel.field.value);
    offer(panel.component, field ? choicesOf(field) : []);
    const ownScale = this.ownScale < Infinity ? this.ownScale : 1;
    panel.scale.placeholder = `${ownScale}`;
    const thickness = panel.thick.checked ? nodeValuesOf(grid, "thickness") : undefined;
    const surface = this.surfaceOf(outline, thickness);
    const scale = swing * (panel.scale.value ? panel.scale.valueAsNumber : ownScale);
    const displacement = nodeValuesOf(grid, "displacement");
    this.positions = positionsOf(grid.mesh, surface, outline.centre, { displacement, scale, thickness });

    const values = valuesOn(surface, grid, panel.field.value, panel.component.value);
    this.range = isStatus(panel.field.value) ? [0, STATUSES.length - 1] : rangeOf(values);
    const [low, high] = this.range ?? [0, 0];
    // A field that is uniform but for round-off would show as noise.
    const span = high - low > 1e-6 * Math.abs(high) ? high - low : Infinity;
    for (let k = 0; k < values.length; k++) values[k] = Number.isFinite(values[k]) ? (values[k] - low) / span : -1;
    panel.legend.replaceChildren(...legendOf(panel.field.value, panel.component.value, this.range));
    stage.figure.hasEdges = panel.edges.checked;
    stage.figure.draw(surface, this.positions, values);
    if (!this.isFitted) this.fit();
    stage.redraw();
  }

  fit(): void {
    const { grid, outline, positions } = this;
    if (!grid || !outline || positions.length === 0) return;
    const leavesPlane =
      nodeValuesOf(grid, "thickness") ?? nodeValuesOf(grid, "displacement")?.some((u, k) => k % 3 === 2 && u);
    this.stage.fit(positions, outline.isPlane && !leavesPlane);
    this.isFitted = true;
  }

  /** The value under a pixel of the canvas. */
  textAt(x: number, y: number): string | undefined {
    const share = this.range && this.stage.shareAt(x, y);
    if (share === undefined || !this.range) return undefined;
    const value = this.range[0] + share * (this.range[1] - this.range[0]);
    return isStatus(this.panel.field.value) ? STATUSES[Math.round(value)] : numberText(value);
  }

  dispose(): void {
    this.grid = undefined;
    this.stage.dispose();
  }

  private surfaceOf(outline: Outline, thickness?: Float64Array): Surface {
    const { axis, share, flipped, hiddenParts } = this.panel;
    const cut = { axis: axis.selectedIndex - 1, share: share.valueAsNumber, flipped: flipped.checked };
    const settings = JSON.stringify([hiddenParts, cut, !thickness]);
    if (this.seen?.settings !== settings) {
      const visible = outline.visible(hiddenParts, cut.axis < 0 ? undefined : cut);
      this.seen = { settings, surface: surfaceOf(outline.mesh, outline.neighbours, visible, thickness) };
    }
    return this.seen.surface;
  }
}
