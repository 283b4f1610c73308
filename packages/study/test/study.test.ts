import { InputError } from "@fe/model";
import { describe, expect, test } from "vitest";
import { stringify } from "yaml";
import { loadStudy, parseStudy, studySchema, validateStudy } from "../src/index.ts";

const bar = {
  mesh: [{ shape: "rectangle", name: "bar", to: [4, 1], divisions: 2 }],
  materials: { stahl: { young: 100, poisson: 0 } },
  parts: [{ on: "bar", element: "plane-stress", material: "stahl" }],
  supports: [{ on: "bar.xMin", ux: 0, uy: 0 }],
  loads: [{ on: "bar.xMax", traction: ["5 * t", 0] }],
  analysis: { type: "static", times: [0, { to: 0.9, steps: 3 }, 2] },
  probes: {
    längs: { field: "displacement", component: "x", reduce: "max" },
    early: { field: "stress", component: "xx", on: { at: [2, 0] }, time: 0.6 },
  },
};
const solve = async (data) => (await loadStudy(validateStudy(data))).solve();

test("a study gives its probes at their times", async () => {
  const { probes } = await solve(bar);
  expect(probes.längs).toBeCloseTo(0.4, 12);
  expect(probes.early).toBeCloseTo(3, 10);
});

describe("files", () => {
  const json = JSON.stringify(bar, null, 2);
  const utf16 = Buffer.from(`\ufeff${json}`, "utf16le");
  test.each([
    ["a.json", Buffer.from(`\ufeff${json.replaceAll("\n", "\r\n")}`)],
    ["a.JSON", utf16],
    ["a.json", Buffer.from(utf16).swap16()],
    ["a.yaml", Buffer.from(stringify(bar))],
  ])("%s reads as the same study (%#)", async (name, bytes) => expect(await parseStudy(bytes, name)).toEqual(bar));

  test.each([
    ["a.json", Buffer.from(json, "latin1"), "save it as UTF-8"],
    ["a.json", '{\n"mesh": "a",\n}', "a.json, line 3"],
    ["a.json", '{"a": {"mesh": "}"},\n"mesh": 1,\n"mesh": 2}', 'line 3: the key "mesh" is given twice'],
    ["a.yaml", "mesh: a\nmesh: b", "line 2"],
    ["a.yaml", " \n", "is empty"],
  ])("%s is refused (%#)", (name, content, message) => expect(parseStudy(content, name)).rejects.toThrow(message));
});

test.each([
  [{ suports: [] }, 'study: unknown key "suports". Did you mean "supports"?'],
  [
    { parts: [{ on: "bar", element: "plane_stress" }] },
    'parts[0].element: cannot be "plane_stress". Did you mean "plane-stress"?',
  ],
  [{ parts: [{ on: "bar", element: "solid", material: "stahl", thickness: 2 }] }, 'parts[0]: unknown key "thickness"'],
  [
    { parts: [{ on: "bar", element: "plane-strain", material: "stal" }] },
    'parts[0]: there is no material "stal". Did you mean "stahl"?',
  ],
  [{ parts: [{ on: "bar", element: "plate-dtk" }] }, 'parts[0].element: cannot be "plate-dtk". Did you mean'],
  [{ analysis: { type: "steady-heat" } }, "parts[0]: materials.stahl: conductivity is missing"],
  [{ materials: { stahl: { young: true, poisson: 0 } } }, "materials.stahl.young: must be a number or an expression"],
  [{ materials: { stahl: { young: 100 } } }, "materials.stahl: poisson is missing"],
  [{ materials: { stahl: { young: 100, poisson: 0.7 } } }, "materials.stahl: poisson is 0.7"],
  [
    { supports: [{ on: "bar.xmin", ux: 0 }] },
    'supports[0]: The mesh has no group "bar.xmin". Did you mean "bar.xMin"?',
  ],
  [
    { supports: [{ on: { of: "bar", exept: "a" }, ux: 0 }] },
    'supports[0].on: unknown key "exept". Did you mean "except"?',
  ],
  [{ supports: [{ on: 200, ux: 0 }] }, "supports[0].on: must be the name of a group in quotes"],
  [{ loads: [{ on: "bar.xMax", pressure: "1 +" }] }, 'loads[0]: pressure: in "1 +"'],
  [{ probes: { p: { field: "stress", component: "yx", reduce: "max" } } }, 'probes.p: stress has no component "yx"'],
  [{ probes: { p: { field: "stress", time: 0.5 } } }, "probes.p: there is no result at time 0.5"],
  [{ version: 2 }, "for a newer fe"],
])("%j is refused", async (change, message) => {
  const attempt = solve({ ...bar, ...change });
  await expect(attempt).rejects.toThrow(message);
  await expect(attempt).rejects.toBeInstanceOf(InputError);
});

test("the JSON Schema closes the study's keys, and resolves its references", () => {
  const schema = studySchema();
  expect(schema).toMatchObject({ additionalProperties: false, required: ["mesh", "parts"] });
  const references = [...JSON.stringify(schema).matchAll(/"#\/definitions\/(\w+)"/g)].map(([, name]) => name);
  expect(references).toContain("selection");
  for (const name of references) expect(schema.definitions).toHaveProperty(name);
});
