/** Measures how long frames take to draw. WebGL's calls return long before that. */
export class FrameTimer {
  private lastEnd = 0;

  constructor(private readonly gl: WebGL2RenderingContext) {}

  /** Call it after the calls of each frame. Resolves to its milliseconds, without the wait for the frames before it. */
  async finish(): Promise<number> {
    const [gl, start] = [this.gl, performance.now()];
    const fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    // Other work may keep this loop waiting, so a frame counts only for as long as it is seen unfinished.
    let end = start;
    while (fence && gl.getSyncParameter(fence, gl.SYNC_STATUS) === gl.UNSIGNALED) {
      end = performance.now();
      await new Promise((go) => setTimeout(go, 4));
    }
    gl.deleteSync(fence);
    const from = Math.max(start, this.lastEnd);
    this.lastEnd = performance.now();
    return Math.max(0, end - from);
  }
}
