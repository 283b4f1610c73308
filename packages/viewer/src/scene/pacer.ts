/** What a pacer draws with. */
export interface Easel {
  /** Resolves to the milliseconds that it took. */
  drawFull(): Promise<number>;
  /** It should take about this `share` of the time of a full frame. */
  drawDraft(share: number): void;
}

/**
 * In milliseconds: a full frame that is too slow to follow a hand, the aim for a draft, and the quiet that counts as
 * rest.
 */
const TIMES = { slow: 70, draft: 25, rest: 300 };

/**
 * Draws after each change. Where full frames have been slow, it draws drafts, and one full frame once all is at rest.
 */
export class Pacer {
  private fullTime = 0;
  private isHeld = false;
  private isDraft = false;
  private frame?: number;
  private rest?: ReturnType<typeof setTimeout>;

  constructor(private readonly easel: Easel) {}

  redraw(): void {
    clearTimeout(this.rest);
    this.frame ??= requestAnimationFrame(() => {
      this.frame = undefined;
      if (this.fullTime < TIMES.slow) return void this.drawFull();
      this.isDraft = true;
      this.easel.drawDraft(TIMES.draft / this.fullTime);
      this.awaitRest();
    });
  }

  /** A hand that pauses in a drag is not at rest: a full frame would hold up its next move. */
  hold(isHeld: boolean): void {
    this.isHeld = isHeld;
    this.awaitRest();
  }

  dispose(): void {
    cancelAnimationFrame(this.frame ?? 0);
    clearTimeout(this.rest);
  }

  private awaitRest(): void {
    clearTimeout(this.rest);
    if (this.isDraft && !this.isHeld) this.rest = setTimeout(() => this.drawFull(), TIMES.rest);
  }

  private async drawFull(): Promise<void> {
    this.isDraft = false;
    this.fullTime = await this.easel.drawFull();
  }
}
