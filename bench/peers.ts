import { benchmarkFactorization } from "./factorization.ts";
import { runCalculix } from "./peers/calculix.ts";
import { prepareFe } from "./peers/fe.ts";
import { runGetfem } from "./peers/getfem.ts";
import { inFolder, type Run, runProcess } from "./peers/process.ts";
import type { Problem } from "./problems/problem.ts";
import { block, hertz, roof, slide, vibratingBlock } from "./problems/structured.ts";
import { tetrahedra } from "./problems/unstructured.ts";

/** Two solvers agree if no answer differs by more than this share. */
const AGREEMENT = 0.02;

const PEERS = {
  CalculiX: { run: runCalculix, needs: "calculix-ccx" },
  GetFEM: { run: runGetfem, needs: "python3-getfem" },
};

/** A ratio of ours to a peer's, and its bounds: lower ones for a speed, and upper ones for all else. */
interface Figure {
  readonly what: string;
  readonly ours: string;
  readonly theirs: string;
  readonly ratio: number;
  readonly must?: number;
  readonly aim?: number;
  readonly isSpeed?: boolean;
  readonly difference?: number;
}

type Bounds = readonly [must: number, aim: number];

/** Whole processes side by side with their peers', against the project's targets. Throws if two solvers disagree. */
export async function benchmarkPeers(): Promise<void> {
  const unstructured = await inFolder((folder) => tetrahedra(0.25, folder));
  if (!unstructured) console.log("Skipped the mesh of tetrahedra: it needs Debian's gmsh.");
  const figures = [
    ...(await race(hertz(23), { speed: [10, 25], memory: [1, 0.5], peers: ["CalculiX", "GetFEM"] })),
    ...(await race(slide(11), { speed: [8, 20] })),
    ...(await race(roof(14), { speed: [6, 12] })),
    ...(await race(block(32), { speed: [10, 20], memory: [1, 0.5] })),
    ...(await raceModes()),
    ...(unstructured ? await race(unstructured, {}) : []),
    ...factorisation(),
    await start(),
  ];
  print(figures);
}

/** This race is short, and so the most at the mercy of a shared machine. It gives the median of several. */
async function raceModes(): Promise<Figure[]> {
  const figures: Figure[] = [];
  for (let round = 0; round < 7; round++) figures.push(...(await race(vibratingBlock(21), { speed: [3, 6] })));
  figures.sort((a, b) => a.ratio - b.ratio);
  console.log(`Ratios: ${figures.map(({ ratio }) => ratio.toFixed(2)).join(", ")}`);
  return figures.slice(figures.length >> 1, (figures.length >> 1) + 1);
}

/** The race for natural modes alone. */
export async function benchmarkModes(): Promise<void> {
  print(await raceModes());
}

function print(figures: readonly Figure[]): void {
  const rows = figures.map(({ what, ours, theirs, ratio, must, aim, isSpeed, difference }) => {
    const meets = (bound?: number) => bound !== undefined && (isSpeed ? ratio >= bound : ratio <= bound);
    const verdict = must === undefined ? "" : meets(aim) ? "aim met" : meets(must) ? "met" : "MISSED";
    const bounds = [must, aim].map((bound) => (bound === undefined ? "" : `${isSpeed ? "≥" : "≤"} ${bound}`));
    const differs = difference === undefined ? "" : difference.toExponential(0);
    return [what, ours, theirs, ratio.toFixed(2), ...bounds, verdict, differs];
  });
  const table = [["", "fe", "Peer", "Ratio", "Must", "Aim", "", "Answers differ by"], ...rows];
  const widths = table[0].map((_, k) => Math.max(...table.map((row) => row[k].length)));
  console.log(`\n${table.map((row) => row.map((cell, k) => cell.padEnd(widths[k])).join("  ")).join("\n")}`);
}

/** The time of `fe` is the mean of a run before each peer's and one after it, since a shared machine's speed drifts. */
function race(
  problem: Problem,
  { speed, memory, peers = ["CalculiX"] }: { speed?: Bounds; memory?: Bounds; peers?: (keyof typeof PEERS)[] },
): Promise<Figure[]> {
  return inFolder((folder) => {
    const runFe = prepareFe(problem, folder);
    let after = runFe();
    console.log(`${problem.name}: ${after.unknowns} unknowns, ${after.seconds.toFixed(2)} s`);
    return peers.flatMap((name) => {
      const theirs = PEERS[name].run(problem, folder);
      if (!theirs) console.log(`Skipped ${name}: it needs Debian's ${PEERS[name].needs}.`);
      if (!theirs) return [];
      const before = after;
      after = runFe();
      const seconds = (before.seconds + after.seconds) / 2;
      const figures: Figure[] = [
        {
          what: `${problem.name}: speed against ${name}`,
          ...compared(seconds, theirs.seconds, (value) => `${value.toPrecision(3)} s`, speed),
          ratio: theirs.seconds / seconds,
          isSpeed: true,
          difference: differenceOf(`${name} on ${problem.name}`, after, theirs),
        },
      ];
      if (!memory || name !== "CalculiX") return figures;
      if (Number.isNaN(theirs.mebibytes)) console.log("Skipped the memory: it needs Debian's time.");
      else {
        const sizes = compared(after.mebibytes, theirs.mebibytes, (value) => `${value.toFixed(0)} MiB`, memory);
        figures.push({ what: `${problem.name}: peak memory against ${name}`, ...sizes });
      }
      return figures;
    });
  });
}

function differenceOf(what: string, ours: Run, theirs: Run): number {
  const difference = Math.max(...theirs.answers.map((value, k) => Math.abs(ours.answers[k] / value - 1)));
  if (!(theirs.answers.length === ours.answers.length && difference <= AGREEMENT))
    throw new Error(`${what} finds ${theirs.answers}, but fe finds ${ours.answers}.`);
  return difference;
}

function compared(ours: number, theirs: number, show: (value: number) => string, bounds?: Bounds) {
  return { ours: show(ours), theirs: show(theirs), ratio: ours / theirs, must: bounds?.[0], aim: bounds?.[1] };
}

function factorisation(): Figure[] {
  const outcome = benchmarkFactorization();
  if (!outcome) return [];
  const { ours, peer, difference } = outcome;
  return [
    {
      what: "block 32: time to factor against CHOLMOD",
      ...compared(ours.refactor, peer.refactor, (value) => `${value.toPrecision(3)} s`, [1.7, 1.2]),
      difference,
    },
    {
      what: "block 32: fill against CHOLMOD",
      ...compared(ours.entries, peer.entries, (value) => value.toExponential(2)),
      must: 1.1,
    },
  ];
}

/** The medians of runs that take turns. */
function start(): Promise<Figure> {
  return inFolder((folder) => {
    const runFe = prepareFe(block(4), folder);
    const pairs = Array.from({ length: 15 }, () => [runFe(), runProcess(folder, [process.execPath, "-e", ""])]);
    const [ours, empty] = [0, 1].map((k) => pairs.map((pair) => pair[k].seconds).sort((a, b) => a - b)[7]);
    const times = compared(ours, empty, (value) => `${(1000 * value).toFixed(0)} ms`, [4, 2]);
    return { what: "block 4: time against an empty node", ...times };
  });
}
