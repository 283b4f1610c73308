import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

/** Writes a page or, with `--check`, fails if the file differs from it. */
export function publish(path: string, title: string, body: string): void {
  const text = `<!-- Written by "npm run docs". -->\n\n# ${title}\n\n${body.trim()}\n`;
  if (!process.argv.includes("--check")) {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  } else if (!existsSync(path) || readFileSync(path, "utf8") !== text) {
    console.error(`${path} is out of date. Run "npm run docs", and see that the change breaks no user's program.`);
    process.exitCode = 1;
  }
}
