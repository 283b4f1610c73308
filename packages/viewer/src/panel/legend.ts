import { colourAt, isStatus, RAMP, STATUSES } from "../colours.ts";
import { element, numberText } from "./dom.ts";

export function legendOf(field: string, component: string, range?: readonly number[]): HTMLElement[] {
  const head = element("b", {}, field, element("span", {}, ` ${component}`));
  if (!range) return field ? [head, element("span", {}, "No values in view")] : [];
  if (isStatus(field))
    return [
      head,
      ...STATUSES.map((name, status) => {
        const swatch = element("i");
        swatch.style.background = `rgb(${colourAt(status / 2).map((x) => 255 * x)})`;
        return element("div", { className: "status" }, swatch, name);
      }),
    ];
  const [[low, high], bar] = [range, element("i")];
  bar.style.background = `linear-gradient(to top, ${RAMP})`;
  const ticks = [1, 0.75, 0.5, 0.25, 0].map((share) => element("span", {}, numberText(low + share * (high - low))));
  return [head, element("div", { className: "ramp" }, bar, element("div", {}, ...ticks))];
}
