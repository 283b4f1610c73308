/** A package imports only from the layers before its own and, without cycles, from its own. */
const LEAVES = ["mesh", "linalg", "materials"];
const CORE = ["model"];
const PHYSICS = [
  "elements",
  "shells",
  "beams",
  "thermal",
  "estimators",
  "contact",
  "contact-discrete",
  "contact-continuous",
  "contact-lac",
];
const SOLVERS = ["mumps"];
const DRIVERS = ["nonlinear", "dynamics"];
const FRONT = ["study", "cli", "viewer", "contact-kit"];

const inside = (names) => `^packages/(${names.join("|")})/`;
const forbid = (name, from, to) => ({ name, severity: "error", from, to });
const only = (name, from, allowed) =>
  forbid(name, { path: inside(from) }, { path: "^packages/", pathNot: [inside(allowed), "^packages/$1/"] });

module.exports = {
  forbidden: [
    only("leaves-stand-alone", LEAVES, ["$1"]),
    only("solvers-import-linalg", SOLVERS, ["linalg"]),
    only("core-imports-leaves", CORE, LEAVES),
    only("physics-never-imports-a-driver", PHYSICS, [...LEAVES, ...CORE, "contact"]),
    only("drivers-never-import-physics", DRIVERS, [...LEAVES, ...CORE, ...DRIVERS]),
    forbid(
      "every-package-has-a-layer",
      { path: "^packages/", pathNot: inside([LEAVES, SOLVERS, CORE, PHYSICS, DRIVERS, FRONT].flat()) },
      {},
    ),
    forbid(
      "through-the-public-api",
      { path: "^packages/([^/]+)/" },
      { path: "^packages/", pathNot: "^packages/$1/", dependencyTypes: ["local"] },
    ),
    forbid("runs-in-a-browser", { pathNot: inside(["cli", "mumps"]) }, { dependencyTypes: ["core"] }),
    forbid("no-cycles", {}, { circular: true, viaOnly: { dependencyTypesNot: ["type-only"] } }),
    forbid("resolves", {}, { couldNotResolve: true }),
  ],
  options: {
    doNotFollow: { path: "node_modules" },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: { exportsFields: ["exports"], conditionNames: ["@fe/source", "import", "node", "default"] },
  },
};
