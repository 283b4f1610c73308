import { checkFormulation } from "@fe/contact-kit";
import { expect, test } from "vitest";
import { continuousContact } from "../src/index.ts";

const seeds = (first, count) => Array.from({ length: count }, (_, k) => first + k);
const formulation = (options, measure, admissible) => ({ contact: (zone) => continuousContact({ ...zone, ...options }), measure, admissible });

test.each(seeds(1, 16))("the default meets the contact conditions in the mean, on problem %i", async (seed) => {
  expect(await checkFormulation(formulation({}, "weighted"), [seed])).toEqual([]);
});
