export interface Curve {
  readonly label: string;
  /** Positive, at equal steps from 0 to 1. */
  readonly values: readonly number[];
}

const COLOURS = ["#d55e00", "#0072b2", "#009e73", "#cc79a7", "#222222"];
const [WIDTH, HEIGHT, MARGIN] = [440, 340, 50];
const [LOWEST, HIGHEST] = [-4, 1];

/** An SVG picture with a panel for each title, side by side, on a logarithmic scale. */
export function plot(panels: ReadonlyMap<string, readonly Curve[]>, xLabel: string): string {
  const y = (power: number) => HEIGHT - MARGIN - ((power - LOWEST) / (HIGHEST - LOWEST)) * (HEIGHT - 2 * MARGIN);
  const text = (left: number, top: number, words: string, colour = "#222") =>
    `<text x="${left}" y="${top}" fill="${colour}">${words.replace(/[<&]/g, (sign) => `&#${sign.charCodeAt(0)};`)}</text>`;
  const drawn = [...panels].map(([title, curves], panel) => {
    const grid = Array.from({ length: HIGHEST - LOWEST + 1 }, (_, k) => LOWEST + k).map(
      (power) =>
        `<path d="M${MARGIN} ${y(power)}H${WIDTH - 10}" stroke="#ddd"/>${text(10, y(power) + 4, `1e${power}`)}`,
    );
    const lines = curves.map(({ label, values }, c) => {
      const at = (value: number, k: number) =>
        `${MARGIN + (k * (WIDTH - MARGIN - 10)) / (values.length - 1)},${y(Math.max(LOWEST, Math.log10(value)))}`;
      const line = `<polyline points="${values.map(at).join(" ")}" fill="none" stroke="${COLOURS[c]}" stroke-width="2"/>`;
      return line + text(MARGIN + 76 * c, HEIGHT - 8, label, COLOURS[c]);
    });
    const labels = text(MARGIN, 30, title) + text(WIDTH / 3, HEIGHT - 30, xLabel);
    return `<g transform="translate(${panel * WIDTH})">${grid.join("")}${lines.join("")}${labels}</g>`;
  });
  const size = `width="${panels.size * WIDTH}" height="${HEIGHT}"`;
  return `<svg xmlns="http://www.w3.org/2000/svg" ${size} font-family="sans-serif" font-size="12"><rect ${size} fill="#fff"/>${drawn.join("")}</svg>\n`;
}
