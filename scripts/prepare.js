// npm runs this when it installs the repository from git, and needs the command built. pnpm's users build when they
// choose to.
import { execSync } from "node:child_process";
import { existsSync } from "node:fs";

if (!process.env.npm_execpath?.includes("pnpm") && !existsSync("packages/cli/dist/index.js"))
  execSync("npm run setup", { stdio: "inherit", env: { ...process.env, FE_WITHOUT_TYPES: "1" } });
