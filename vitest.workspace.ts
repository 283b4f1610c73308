import { readdirSync } from "node:fs";
import { resolve } from "node:path";

// Tests import sibling packages from source, so that they see an edit without a build.
const conditions = ["@fe/source", "node"];

export default [...readdirSync("packages").map((name) => `packages/${name}`), "examples"].map((root) => ({
  ssr: { resolve: { conditions } },
  test: {
    name: root.replace("packages/", ""),
    root,
    testTimeout: 120_000,
    setupFiles: resolve("scripts/test-setup.ts"),
  },
}));
