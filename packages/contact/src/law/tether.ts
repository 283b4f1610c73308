/**
 * Keeps a body touching when it is unloaded. Without a load, any place is an equilibrium for a body that only contact
 * holds, and Newton's last increment may leave it a little above. So its nearest point is closed again, unless that
 * pulls.
 */
export class Tether {
  /** The point that is held closed, or −1. */
  point = -1;
  private tried = false;
  private touched = false;

  /**
   * Whether a converged state is final. `gaps` are those of the points, and `pulls` says whether the force at one is
   * tension. The state is `loose` if some body is free in it.
   */
  accept(
    loose: boolean,
    gaps: readonly number[],
    { touching, pulls }: { touching: boolean; pulls(point: number): boolean },
  ): boolean {
    if (this.point >= 0) {
      if (!pulls(this.point)) return true;
      this.point = -1;
      return false;
    }
    if (!loose || touching || !this.touched || this.tried) return true;
    this.tried = true;
    this.point = gaps.reduce((nearest, gap, point) => (gap < (gaps[nearest] ?? Infinity) ? point : nearest), -1);
    return this.point < 0;
  }

  commit(touching: boolean): void {
    this.touched = touching;
    this.rollback();
  }

  save(): boolean {
    return this.touched;
  }

  rollback(): void {
    this.point = -1;
    this.tried = false;
  }
}
