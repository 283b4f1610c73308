import { defineConfig } from "tsup";
import shared from "../../tsup.config.ts";

/** The command holds its dependencies, since finding and reading their hundreds of files would double its start. */
export default defineConfig({
  ...shared,
  noExternal: [/^(?!@fe\/mumps$)/],
  external: ["@fe/mumps"],
  minifyWhitespace: true,
  banner: {
    js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
  },
});
