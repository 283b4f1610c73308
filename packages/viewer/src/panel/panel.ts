import { element } from "./dom.ts";
import { STYLE } from "./style.ts";

const checkbox = (checked: boolean) => element("input", { type: "checkbox", checked });
const labelled = (input: HTMLElement, text: string) => element("label", {}, input, text);
const row = (...children: (Node | string)[]) => element("div", { className: "row" }, ...children);
const section = (title: string, ...children: Node[]) => element("section", {}, element("h2", {}, title), ...children);

/**
 * The elements of a viewer, which hold its settings. They lie in a shadow root, out of the reach of the page's styles.
 */
export class Panel {
  readonly host = element("div");
  readonly canvas = element("canvas");
  readonly title = element("h1");
  readonly legend = element("div", { className: "legend" });
  readonly value = element("div", { className: "value", hidden: true });
  readonly notice = element("p", { className: "notice", role: "status" });
  readonly field = element("select", { ariaLabel: "Field" });
  readonly component = element("select", { ariaLabel: "Component" });
  readonly scale = element("input", { type: "number", step: "any", ariaLabel: "Scale" });
  readonly fit = element("button", {}, "Fit view");
  readonly edges = checkbox(true);
  readonly thick = checkbox(true);
  readonly thickLabel = labelled(this.thick, "Thickness");
  readonly axis = element("select", { ariaLabel: "Cut" }, ...["none", "x", "y", "z"].map((axis) => new Option(axis)));
  readonly share = element("input", {
    type: "range",
    max: "1",
    step: "0.005",
    value: "0.5",
    ariaLabel: "Place of the cut",
  });
  readonly flipped = checkbox(false);
  readonly parts = element("div", { className: "parts" });
  readonly probe = element("select", { ariaLabel: "Probe" });
  readonly probePlot = element("div");
  readonly probes = section("Probes", row(this.probe), this.probePlot);
  readonly convergencePlot = element("div");
  readonly convergence = section("Convergence", this.convergencePlot);
  readonly play = element("button", {}, "Play");
  readonly step = element("input", { type: "range", max: "0", ariaLabel: "Step" });
  readonly time = element("output");
  readonly aside = element(
    "aside",
    {},
    section("Field", row(this.field, this.component)),
    section("Shape", row("Scale", this.scale, this.fit), row(labelled(this.edges, "Edges"), this.thickLabel)),
    section("Cutting plane", row(element("span", {}, this.axis), this.share, labelled(this.flipped, "Flip"))),
    section("Parts", this.parts),
    this.probes,
    this.convergence,
  );

  constructor() {
    const main = element("main", {}, this.canvas, this.title, this.legend, this.notice, this.value);
    const footer = element("footer", {}, this.play, this.step, this.time);
    this.host
      .attachShadow({ mode: "open" })
      .append(element("style", {}, STYLE), element("div", { className: "viewer" }, main, this.aside, footer));
  }

  listParts(names: readonly string[]): void {
    const hidden = this.hiddenParts;
    const boxOf = (name: string) => Object.assign(checkbox(!hidden.includes(name)), { name });
    this.parts.replaceChildren(...names.map((name) => labelled(boxOf(name), name)));
  }

  get hiddenParts(): string[] {
    return Array.from(this.parts.querySelectorAll("input")).flatMap(({ checked, name }) => (checked ? [] : [name]));
  }
}
