import { InputError } from "@fe/model";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { mutated, ROUNDS } from "../../mesh/test/mutations.ts";
import { parseStudy } from "../src/index.ts";
import { valueReader } from "../src/values/expression.ts";
import { heated, sliding } from "./studies.ts";

const staged = { ...sliding({ friction: "$mu" }), parameters: { mu: 0.1 }, stages: [{ analysis: heated.analysis }] };
const evaluate = async (bytes) => valueReader({})(`${bytes}`)({ x: 1, y: 2, z: 3, t: 4 });

test.each([
  ["JSON", JSON.stringify(staged, null, 1), (bytes) => parseStudy(bytes, "a.json")],
  ["YAML", stringify({ ...staged, title: "a" }), (bytes) => parseStudy(bytes, "a.yaml")],
  ["an expression", "-0.2e1 * max(0, min(t - 1, 3 - t)) ^ 2 / atan2(x, sqrt(y + pi))", evaluate],
])("%s, damaged, is read or cleanly refused", async (_, text, read) => {
  await read(Buffer.from(text));
  const faults = [];
  for (let seed = 0; seed < ROUNDS; seed++)
    await read(mutated(Buffer.from(text), seed)).catch((error) => {
      if (!(error instanceof InputError)) faults.push(`seed ${seed}: ${error.stack}`);
    });
  expect(faults.slice(0, 3)).toEqual([]);
});
