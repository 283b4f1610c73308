import { defineConfig } from "tsup";

/** Shared by every package; each names its entry points in its `build` script. */
export default defineConfig({
  format: "esm",
  target: "es2022",
  dts: !process.env.FE_WITHOUT_TYPES,
  clean: true,
  removeNodeProtocol: false,
});
