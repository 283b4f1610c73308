import type { VtuContent } from "@fe/mesh/io";
import { isMode } from "./fields.ts";
import { numberText, offer } from "./panel/dom.ts";
import { Panel } from "./panel/panel.ts";
import { convergencePlot, probePlot } from "./panel/plots.ts";
import { Picture } from "./picture.ts";
import type { RunRecord } from "./run-record.ts";
import { stepReader } from "./step-reader.ts";

/** Results on a page. */
export interface Viewer {
  /**
   * Shows a run at its last step, or at its first mode. `vtuOf` gives the `.vtu` of a step. Call it again, with the
   * same `vtuOf`, when the run has more steps. What goes wrong is shown in the viewer.
   */
  show(run: RunRecord, vtuOf: (step: number) => Uint8Array | Promise<Uint8Array>): Promise<void>;
  /** Takes it off the page. */
  dispose(): void;
}

/** In milliseconds: the least for a step and for a whole run that is played, and one swing of a mode. */
const PACE = { step: 30, run: 3000, swing: 1500 };

function captionOf({ scalars }: VtuContent, time: number, isModal: boolean): string {
  const [frequency, factor] = [scalars.get("frequency"), scalars.get("bucklingFactor")];
  if (!isModal) return frequency === undefined ? `Time ${numberText(time)}` : `Frequency ${numberText(frequency)}`;
  return `Mode ${time}: ${factor === undefined ? "frequency" : "factor"} ${numberText(factor ?? frequency ?? 0)}`;
}

/** Fills a container, which needs a height. It needs WebGL 2, and says so in the container otherwise. */
export function createViewer(container: HTMLElement): Viewer {
  const panel = new Panel();
  container.append(panel.host);
  if (!document.createElement("canvas").getContext("webgl2")) {
    panel.notice.textContent = "This browser has no WebGL 2, which the viewer needs.";
    return { show: async () => {}, dispose: () => panel.host.remove() };
  }
  const [picture, readStep] = [new Picture(panel), stepReader()];
  let source: Parameters<Viewer["show"]> | undefined;
  let [requests, playing, isNew] = [0, 0, true];

  function plot(): void {
    if (!source) return;
    const [[run], step] = [source, panel.step.valueAsNumber];
    offer(panel.probe, run.probeNames ?? []);
    panel.probePlot.replaceChildren(...probePlot(run, panel.probe.selectedIndex, step));
    panel.convergencePlot.replaceChildren(...convergencePlot(run, step));
    panel.probes.hidden = panel.probe.hidden;
    panel.convergence.hidden = !panel.convergencePlot.firstChild;
  }

  /** A later request overtakes an earlier one. */
  async function load(): Promise<void> {
    if (!source) return;
    const [[run, vtuOf], step, request] = [source, panel.step.valueAsNumber, ++requests];
    try {
      const bytes = await vtuOf(step);
      await new Promise(requestAnimationFrame);
      if (request !== requests) return;
      const grid = readStep(bytes, `step ${step}`);
      picture.take(grid, isNew || isMode(grid));
      picture.draw();
      plot();
      isNew = false;
      panel.time.value = captionOf(grid, run.steps[step].time, isMode(grid));
      panel.notice.textContent = "";
    } catch (error) {
      complain(step, error);
    }
  }

  function complain(step: number, error: unknown): void {
    panel.notice.textContent = `Step ${step} cannot be shown. ${(error as Error).message}`;
  }

  /** A field that is unpacked only now may be damaged. */
  function draw(swing?: number): void {
    try {
      picture.draw(swing);
    } catch (error) {
      complain(panel.step.valueAsNumber, error);
    }
  }

  function pause(): void {
    playing = 0;
    panel.play.textContent = "Play";
  }

  async function play(): Promise<void> {
    const start = performance.now();
    playing = start;
    panel.play.textContent = "Pause";
    while (playing === start) {
      const count = Number(panel.step.max) + 1;
      if (picture.grid && isMode(picture.grid)) {
        draw(Math.cos((2 * Math.PI * (performance.now() - start)) / PACE.swing));
        await new Promise(requestAnimationFrame);
      } else {
        panel.step.valueAsNumber = (panel.step.valueAsNumber + 1) % count;
        await Promise.all([load(), new Promise((go) => setTimeout(go, Math.max(PACE.step, PACE.run / count)))]);
      }
    }
    draw();
  }

  panel.play.onclick = () => (playing ? pause() : play());
  panel.step.oninput = load;
  panel.fit.onclick = () => picture.fit();
  panel.aside.oninput = ({ target }) => (target === panel.probe ? plot() : draw());
  panel.canvas.onpointermove = ({ offsetX, offsetY, buttons }) => {
    const text = buttons ? undefined : picture.textAt(offsetX, offsetY);
    Object.assign(panel.value, { hidden: !text, textContent: text });
    Object.assign(panel.value.style, { left: `${offsetX + 14}px`, top: `${panel.canvas.offsetTop + offsetY + 14}px` });
  };
  panel.canvas.onpointerleave = () => Object.assign(panel.value, { hidden: true });

  return {
    async show(run, vtuOf) {
      const isOther = vtuOf !== source?.[1];
      const follows = isOther || panel.step.value === panel.step.max;
      isNew ||= isOther;
      source = [run, vtuOf];
      panel.title.textContent = run.title;
      panel.step.max = `${Math.max(0, run.steps.length - 1)}`;
      if (!follows || run.steps.length === 0) return plot();
      panel.step.value = panel.step.max;
      await load();
      if (!(isOther && picture.grid && isMode(picture.grid))) return;
      panel.step.value = "1";
      await load();
    },
    dispose() {
      pause();
      requests++;
      picture.dispose();
      panel.host.remove();
    },
  };
}
