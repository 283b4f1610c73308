export default { base: "./", worker: { format: "es" }, build: { target: "es2022", chunkSizeWarningLimit: 6000 } };
