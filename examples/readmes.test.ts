import { execFileSync } from "node:child_process";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, expect, test } from "vitest";

const root = join(import.meta.dirname, "..");
const cwd = mkdtempSync(join(tmpdir(), "fe-readmes-"));
mkdirSync(join(cwd, "node_modules"));
symlinkSync(join(root, "node_modules/@fe"), join(cwd, "node_modules/@fe"));
afterAll(() => rmSync(cwd, { recursive: true }));

const hasMpi = existsSync("/usr/bin/mpirun") || process.env.FE_NEEDS_ALL;
const readmes = readdirSync(join(root, "packages")).map((name) => `packages/${name}/README.md`);
const textOf = (page) => readFileSync(join(root, page), "utf8");

test.each(readmes.filter((page) => hasMpi || !page.includes("mumps")))("the snippet of %s runs", (page) => {
  const [, snippet] = /```ts\n([\s\S]*?)```/.exec(textOf(page));
  writeFileSync(join(cwd, "snippet.mts"), snippet);
  const output = execFileSync(join(root, "node_modules/.bin/tsx"), ["snippet.mts"], { cwd, encoding: "utf8" });
  for (const [, printed] of snippet.matchAll(/console\.log.*; \/\/ (-?[\d.]+)$/gm)) expect(output).toContain(printed);
});

const anchorsOf = (page) =>
  Array.from(textOf(page).matchAll(/^#+ (.*)/gm), ([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, "")
      .replaceAll(" ", "-"),
  );

test("every link in the docs leads somewhere", () => {
  const docs = readdirSync(join(root, "docs")).flatMap((file) => (file.endsWith(".md") ? `docs/${file}` : []));
  const broken = ["README.md", "CONTRIBUTING.md", "examples/README.md", ...readmes, ...docs].flatMap((page) =>
    Array.from(textOf(page).matchAll(/\]\((?!https?:)([^)#\s]*)(?:#([^)]*))?\)/g)).flatMap(([link, file, anchor]) => {
      const target = file ? join(dirname(page), file) : page;
      return existsSync(join(root, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
});
