import { MOUSE, OrthographicCamera, Scene, Vector2, Vector3, WebGLRenderer, WebGLRenderTarget } from "three";
import { OrbitControls } from "three/addons/controls/OrbitControls.js";
import { Figure } from "./figure.ts";
import { FrameTimer } from "./frame-timer.ts";
import { gauge } from "./materials.ts";
import { Pacer } from "./pacer.ts";

/** A draft has as many pixels as a square of this side. */
const DRAFT_PIXELS = 360;

/**
 * A canvas with a camera that the pointer moves. It draws only after a change, and is `aria-busy` until it has done so
 * in full.
 */
export class Stage {
  readonly figure = new Figure();
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene().add(this.figure);
  private readonly camera = new OrthographicCamera();
  private controls?: OrbitControls;
  private readonly probe = { target: new WebGLRenderTarget(1, 1), material: gauge() };
  private readonly observer = new ResizeObserver(() => this.redraw());
  /** Half the width and the height that must be seen. */
  private readonly reach = new Vector2(1, 1);
  private readonly pacer = new Pacer({
    drawFull: () => {
      this.figure.setDetail();
      this.render(devicePixelRatio);
      this.canvas.ariaBusy = "false";
      return this.timer.finish();
    },
    drawDraft: (share) => {
      this.figure.setDetail(share);
      this.render(Math.min(devicePixelRatio, DRAFT_PIXELS / Math.sqrt(this.size.x * this.size.y)));
      void this.timer.finish();
    },
  });
  private readonly timer: FrameTimer;

  constructor(private readonly canvas: HTMLCanvasElement) {
    this.renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    // Sorting would measure every new geometry.
    this.renderer.sortObjects = false;
    this.timer = new FrameTimer(this.renderer.getContext() as WebGL2RenderingContext);
    this.observer.observe(canvas);
  }

  /** Looks at all of some vertices: squarely if they are a plane model's, and otherwise from above a corner. */
  fit(positions: Float32Array, isPlane: boolean): void {
    const { camera } = this;
    this.controls?.dispose();
    this.pacer.hold(false);
    camera.up.set(0, Number(isPlane), Number(!isPlane));
    camera.position.copy(isPlane ? new Vector3(0, 0, 1) : new Vector3(0.55, -0.7, 0.45).normalize());
    camera.lookAt(0, 0, 0);
    const [low, high, point] = [Infinity, -Infinity, 0].map((x) => new Vector3().setScalar(x));
    const inward = camera.quaternion.clone().invert();
    for (let k = 0; k < positions.length; k += 3) {
      low.min(point.fromArray(positions, k).applyQuaternion(inward));
      high.max(point);
    }
    const size = low.distanceTo(high) || 1;
    this.reach.set(high.x - low.x + 0.01 * size, high.y - low.y + 0.01 * size).multiplyScalar(0.56);
    const centre = low.add(high).multiplyScalar(0.5).applyQuaternion(camera.quaternion);
    camera.position.multiplyScalar(size).add(centre);
    Object.assign(camera, { zoom: 1, near: -4 * size, far: 6 * size });
    this.controls = new OrbitControls(camera, this.canvas);
    this.controls.target.copy(centre);
    this.controls.zoomToCursor = true;
    if (isPlane) this.controls.mouseButtons.LEFT = MOUSE.PAN;
    this.controls.addEventListener("change", () => this.redraw());
    this.controls.addEventListener("start", () => this.pacer.hold(true));
    this.controls.addEventListener("end", () => this.pacer.hold(false));
    this.controls.update();
    this.redraw();
  }

  redraw(): void {
    this.canvas.ariaBusy = "true";
    this.pacer.redraw();
  }

  /** The place in the range of what lies under a pixel. The card draws that one pixel, which is quick for any mesh. */
  shareAt(x: number, y: number): number | undefined {
    const { renderer, camera, figure, probe, size } = this;
    const onStroke = figure.shareNear(new Vector2(x, y), camera, size);
    if (onStroke !== undefined) return onStroke;
    const [{ faces }, { material }, pixel] = [figure, figure.faces, new Uint8Array(4)];
    camera.setViewOffset(size.x, size.y, x, y, 1, 1);
    Object.assign(faces, { material: probe.material, visible: true });
    renderer.setRenderTarget(probe.target);
    renderer.render(faces, camera);
    renderer.readRenderTargetPixels(probe.target, 0, 0, 1, 1, pixel);
    renderer.setRenderTarget(null);
    faces.material = material;
    camera.clearViewOffset();
    return pixel[3] ? ((pixel[0] << 16) | (pixel[1] << 8) | pixel[2]) / 0xffffff : undefined;
  }

  dispose(): void {
    this.pacer.dispose();
    this.observer.disconnect();
    this.figure.release();
    this.controls?.dispose();
    this.renderer.dispose();
  }

  private render(pixelRatio: number): void {
    const [{ camera, canvas, renderer, reach }, { x: width, y: height }] = [this, this.size];
    const unit = Math.max(reach.x / width, reach.y / height);
    Object.assign(camera, { left: -unit * width, right: unit * width, top: unit * height, bottom: -unit * height });
    camera.updateProjectionMatrix();
    if (canvas.width !== Math.floor(width * pixelRatio) || canvas.height !== Math.floor(height * pixelRatio))
      renderer.setDrawingBufferSize(width, height, pixelRatio);
    renderer.render(this.scene, camera);
  }

  private get size(): Vector2 {
    return new Vector2(this.canvas.clientWidth || 1, this.canvas.clientHeight || 1);
  }
}
