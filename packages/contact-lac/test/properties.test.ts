import { checkFormulation } from "@fe/contact-kit";
import { expect, test } from "vitest";
import { lacContact } from "../src/index.ts";

// The kit takes its means by a rule of its own, which is not cut at the master's edges.
const lac = {
  contact: (zone) => lacContact(zone),
  measure: "patch",
  admissible: { gap: 0.01, slip: 0.01, force: 1e-4 },
};

test.each(Array.from({ length: 20 }, (_, seed) => seed))("the contact conditions hold on problem %i", async (seed) => {
  expect(await checkFormulation(lac, [seed])).toEqual([]);
});
