import { continuousContact } from "@fe/contact-continuous";
import { discreteContact } from "@fe/contact-discrete";
import { checkProblem, type Formulation, randomProblem } from "@fe/contact-kit";
import { lacContact } from "@fe/contact-lac";

/**
 * Each with default options. The kit's own rule for means is not cut at the master's edges, and is good to about 1%.
 */
export const FORMULATIONS: Record<string, Formulation> = {
  lac: { contact: (zone) => lacContact(zone), measure: "patch", admissible: { gap: 0.01, slip: 0.01, force: 1e-4 } },
  continuous: {
    contact: (zone) => continuousContact(zone),
    measure: "weighted",
    admissible: { gap: 0.01, slip: 0.01, force: 1e-3 },
  },
  discrete: { contact: (zone) => discreteContact(zone), measure: "node", cornersOnly: ["QUAD8"] },
};

/**
 * Puts the three formulations through the kit's first problems. One counts as solved if it breaks no condition at any
 * step.
 */
export async function runGauntlet(count = 300): Promise<void> {
  const rows = [];
  for (const [name, formulation] of Object.entries(FORMULATIONS)) {
    const iterations: number[] = [];
    let [solved, converged] = [0, 0];
    for (let seed = 0; seed < count; seed++) {
      const { violations, stats } = await checkProblem(formulation, randomProblem(seed));
      const conditions = new Set(violations.map(({ condition }) => condition));
      if (conditions.size > 0) console.log(`${name}, seed ${seed}: ${[...conditions].join(", ")}`);
      else solved++;
      if (conditions.has("convergence") || !stats) continue;
      converged++;
      iterations.push(stats.iterations);
    }
    const percent = (some: number) => Number(((100 * some) / count).toFixed(1));
    const median = iterations.sort((a, b) => a - b)[iterations.length >> 1];
    rows.push({ name, "converged %": percent(converged), "solved %": percent(solved), "median iterations": median });
  }
  console.log(`${count} problems of six steps each`);
  console.table(rows);
}
