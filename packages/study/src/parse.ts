import { InputError } from "@fe/model";
import { commaHint, type ParameterValues } from "./parameters.ts";
import type { Study } from "./schema/study.ts";
import { validateStudy } from "./validate.ts";

const LARGEST = 16 * 2 ** 20;

/** YAML counts an alias once for each alias within it, so this stops those that multiply. */
const MOST_ALIASES = 10_000;

/**
 * Reads a study file: JSON if its name ends in .json, and otherwise YAML 1.2; in UTF-8 or, with a byte-order mark,
 * UTF-16. Rejects with an InputError.
 */
export async function parseStudy(
  content: Uint8Array | string,
  fileName: string,
  options?: { readonly set?: ParameterValues },
): Promise<Study> {
  if (content.length > LARGEST) throw new InputError(`${fileName}: a study may have at most ${LARGEST / 2 ** 20} MiB`);
  const text = tidied(typeof content === "string" ? content : decode(content, fileName));
  if (text.trim() === "") throw new InputError(`${fileName} is empty`);
  return validateStudy(
    /\.json$/i.test(fileName) ? parseJson(text, fileName) : await parseYaml(text, fileName),
    options,
  );
}

/**
 * Without the marks of DOS, with one kind of line end, and with plain blanks where a web page has indented with fixed
 * ones.
 */
function tidied(text: string): string {
  const end = text.endsWith("\x1a") ? -1 : undefined;
  return text
    .slice(0, end)
    .replace(/^\ufeff+/, "")
    .replace(/\r\n?/g, "\n")
    .replace(/^[ \u00a0]+/gm, (blanks) => " ".repeat(blanks.length));
}

function decode(bytes: Uint8Array, fileName: string): string {
  const mark = (bytes[0] << 8) | bytes[1];
  const encoding = mark === 0xfffe ? "utf-16le" : mark === 0xfeff ? "utf-16be" : "utf-8";
  try {
    const text = new TextDecoder(encoding, { fatal: true }).decode(bytes);
    if (!text.includes("\0")) return text;
  } catch {
    // The message below says more than the decoder's.
  }
  throw new InputError(`${fileName} is neither UTF-8 nor UTF-16 with a byte-order mark: save it as UTF-8`);
}

function parseJson(text: string, fileName: string): unknown {
  const place = (offset: number) => `${fileName}, line ${text.slice(0, offset).split("\n").length}`;
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const [, cause, offset] = /^(.*) in JSON at position (\d+)/.exec(message) ?? [];
    const hint = commaHint(text.slice(Math.max(0, Number(offset) - 2), Number(offset) + 1));
    if (offset) throw new InputError(`${place(Number(offset))}: ${cause}${hint}`);
    // Some engines tell no place.
    for (const { 1: stray, index } of text.matchAll(
      /"(?:[^"\\]|\\.)*"|true|false|null|-?\d[\d.eE+-]*|([^\s{}[\],:]+)/g,
    ))
      if (stray) throw new InputError(`${place(index)}: ${stray.slice(0, 40)} is not JSON`);
    throw new InputError(`${fileName}: ${message.replace(/\s+/g, " ")}`);
  }
  // JSON.parse lets the last of two equal keys win in silence.
  const open: Set<string>[] = [];
  for (const { 0: token, 1: key, 2: colon, index } of text.matchAll(/("(?:[^"\\]|\\.)*")(\s*:)?|[{}]/g)) {
    if (token === "{") open.push(new Set());
    else if (token === "}") open.pop();
    else if (colon && open.at(-1)?.has(key)) throw new InputError(`${place(index)}: the key ${key} is given twice`);
    else if (colon) open.at(-1)?.add(key);
  }
  return data;
}

async function parseYaml(text: string, fileName: string): Promise<unknown> {
  // It is CommonJS in Node, whose named exports a bundler cannot split off.
  const { parse } = (await import("yaml")).default;
  try {
    return parse(text, { merge: true, maxAliasCount: MOST_ALIASES, logLevel: "error" });
  } catch (error) {
    throw new InputError(`${fileName}: ${(error as Error).message.trimEnd()}`);
  }
}
