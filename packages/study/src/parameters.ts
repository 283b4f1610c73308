import { suggestion } from "@fe/mesh/internal";
import { InputError } from "@fe/model";

/** Values for a study's parameters, by name. Text stands for a number where the parameter is one. */
export type ParameterValues = Readonly<Record<string, number | string>>;

/** Of lists and objects within one another, and of all values once YAML's aliases are written out. */
const MOST = { depth: 64, values: 20_000_000 };

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/**
 * A copy of a study's data with its parameters set, and put in wherever a whole value is `$name`. Accents are composed,
 * as in the names of a mesh. Throws an InputError for data that nest too deeply, or in a circle.
 */
export function withParameters(data: unknown, settings: ParameterValues = {}): unknown {
  const parameters = { ...(isObject(data) && isObject(data.parameters) ? data.parameters : {}) };
  // Spreadsheets and templates quote numbers.
  for (const [name, value] of Object.entries(parameters))
    if (typeof value === "string" && /^\s*[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?\s*$/i.test(value))
      parameters[name] = Number(value);
  for (const [name, value] of Object.entries(settings)) {
    if (!Object.hasOwn(parameters, name))
      throw new InputError(`the study has no parameter "${name}". ${suggestion(name, Object.keys(parameters))}`);
    parameters[name] = typeof parameters[name] === "number" ? numberOf(name, value) : value;
  }
  let count = 0;
  const copy = (value: unknown, depth: number): unknown => {
    if (depth > MOST.depth) throw new InputError(`the study nests more than ${MOST.depth} deep, or holds itself`);
    if (++count > MOST.values) throw new InputError(`the study has more than ${MOST.values} values`);
    if (typeof value === "string") {
      const name = value.startsWith("$") ? value.slice(1) : "";
      return Object.hasOwn(parameters, name) ? parameters[name] : value.normalize();
    }
    if (Array.isArray(value)) return value.map((inner) => copy(inner, depth + 1));
    if (!isObject(value)) return value;
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key.normalize(), copy(inner, depth + 1)]));
  };
  return copy(isObject(data) && isObject(data.parameters) ? { ...data, parameters } : data, 0);
}

function numberOf(name: string, value: number | string): number {
  const number = typeof value === "number" || value.trim() ? Number(value) : Number.NaN;
  if (Number.isFinite(number)) return number;
  throw new InputError(`the parameter ${name} is a number, and cannot be "${value}"${commaHint(`${value}`)}`);
}

/** To follow a complaint about some text, if that looks like a number with a decimal comma. */
export function commaHint(text: string): string {
  return /\d,\d/.test(text) && !/\w\s*\(/.test(text) ? ". Decimals need a point, not a comma" : "";
}
