import type { Context, Place, State } from "@fe/model";
import { givenAt } from "@fe/model/internal";
import type { Section } from "./section.ts";

/** Tells a section what it needs beside its strains: its temperature, and the time step. */
export class Heating {
  private readonly rise;
  private readonly gradient;

  constructor(
    context: Context,
    private readonly section: Section,
  ) {
    this.rise = givenAt(context, "temperatureRise");
    this.gradient = givenAt(context, "temperatureGradient");
  }

  get isIdle(): boolean {
    return !(this.rise || this.gradient);
  }

  apply(cell: number, state: State, placeOf: () => Place): void {
    const { section } = this;
    for (const { point } of section.matters) point.timeStep = state.timeStep;
    if (this.isIdle) return;
    const place = placeOf();
    section.rise = this.rise?.(cell, place, state) ?? 0;
    section.gradient = this.gradient?.(cell, place, state) ?? 0;
  }
}
