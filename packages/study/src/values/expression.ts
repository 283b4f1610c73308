import { suggestion } from "@fe/mesh/internal";
import { InputError, type Value } from "@fe/model";
import { locateErrors } from "@fe/model/internal";
import type { Touch } from "@fe/thermal";
import jsep from "jsep";
import { commaHint } from "../parameters.ts";
import { type Table, tableFunction } from "./table.ts";

type Variables = Readonly<Record<string, number>>;
type Compiled = (variables: Variables) => number;
type Callable = (...numbers: number[]) => number;

/** Turns a number or an expression of a study into a Value. */
export interface ValueReader {
  (written: number | string): Value;
  ofTemperature(written: string): (temperature: number) => number;
  ofTouch(written: string): (touch: Touch) => number;
  /** Its value, if it is an expression without variables. */
  constant(written: string): number | undefined;
}

/** What an expression may name. */
interface Scope {
  readonly variables: readonly string[];
  readonly constants: ReadonlyMap<string, number>;
  readonly functions: ReadonlyMap<string, Callable>;
}

/** In characters. This keeps the parser and the closures well within the stack. */
const LONGEST = 4000;

const PLACE = ["x", "y", "z", "t"];

const FUNCTIONS = [
  "sin",
  "cos",
  "tan",
  "asin",
  "acos",
  "atan",
  "atan2",
  "sinh",
  "cosh",
  "sqrt",
  "exp",
  "log",
  "abs",
  "min",
  "max",
] as const;

const OPERATORS = new Map<string, (a: number, b: number) => number>([
  ["+", (a, b) => a + b],
  ["-", (a, b) => a - b],
  ["*", (a, b) => a * b],
  ["/", (a, b) => a / b],
  ["**", (a, b) => a ** b],
]);

/** The parser drops parentheses, and binds a sign tighter than a power. Calls of this name keep (-x)^2 from -x^2. */
const GROUP = "$group";

/**
 * Expressions are parsed into closures; nothing is ever handed to `eval`. Faults are InputErrors that quote the text.
 */
export function valueReader(
  tables: Readonly<Record<string, Table>> = {},
  parameters: Readonly<Record<string, unknown>> = {},
): ValueReader {
  const functions = new Map<string, Callable>(FUNCTIONS.map((name) => [name, Math[name]]));
  const constants = new Map([["pi", Math.PI]]);
  const claim = (name: string) => {
    if (functions.has(name) || constants.has(name) || PLACE.includes(name))
      throw new InputError("that name already has a meaning");
    if (!/^[\p{L}_][\p{L}\d_]*$/u.test(name))
      throw new InputError("an expression can use only a name of letters, digits and _");
  };
  for (const [name, table] of Object.entries(tables)) {
    locateErrors(`tables.${name}`, () => {
      claim(name);
      functions.set(name, tableFunction(table));
    });
  }
  for (const [name, value] of Object.entries(parameters)) {
    locateErrors(`parameters.${name}`, () => claim(name));
    if (typeof value === "number") constants.set(name, value);
  }

  const inTermsOf = (variables: readonly string[], written: string) => {
    if (written.length > LONGEST) throw new InputError(`an expression may have at most ${LONGEST} characters`);
    const hidden = variables.find((name) => constants.has(name));
    if (hidden) throw new InputError(`${hidden} is a variable here, so no parameter can have that name`);
    const compiled = locateErrors(`in "${written}"`, () =>
      compile(parse(written), { variables, constants, functions }),
    );
    return (given: object) => {
      const result = compiled(given as Variables);
      if (Number.isFinite(result)) return result;
      const where = variables.map((name) => `${name} = ${(given as Variables)[name]}`).join(", ");
      throw new InputError(`"${written}" is ${result}${where && ` at ${where}`}`);
    };
  };
  return Object.assign(
    (written: number | string) => (typeof written === "number" ? written : inTermsOf(PLACE, written)),
    {
      ofTemperature(written: string) {
        const compiled = inTermsOf(["T"], written);
        return (T: number) => compiled({ T });
      },
      ofTouch: (written: string) => inTermsOf(["pressure", "gap", ...PLACE], written),
      constant(written: string) {
        if (written.length > LONGEST) return undefined;
        const names = written.match(/(?<![\p{L}\d_.])[\p{L}_][\p{L}\d_]*(?![\p{L}\d_]*\s*\()/gu) ?? [];
        return names.every((name) => constants.has(name)) ? inTermsOf([], written)({}) : undefined;
      },
    },
  );
}

function parse(written: string): jsep.Expression {
  // Word processors and Fortran have their own ways to write a number.
  const text = written
    .replace(/[\u2212\u2013]/g, "-")
    .replace(/\s+/g, " ")
    .replace(/(?<![\p{L}_][\p{L}\d_]{0,99})(\d\.?)d(?=[+-]?\d)/giu, "$1e");
  const hint = commaHint(text);
  if (hint) throw new InputError(hint.slice(2));
  try {
    return jsep(text.replaceAll("^", "**").replace(/(?<=^\s*|[-+*/(,]\s*)\(/g, `${GROUP}(`));
  } catch (error) {
    throw new InputError((error as Error).message.replace(/ at character \d+$/, ""));
  }
}

function compile(expression: jsep.Expression, scope: Scope): Compiled {
  const { variables, constants, functions } = scope;
  const node = expression as jsep.CoreExpression;
  const inner = (part: jsep.Expression) => compile(part, scope);
  if (node.type === "Literal" && typeof node.value === "number") {
    const { value } = node;
    return () => value;
  }
  if (node.type === "Identifier") {
    const [{ name }, constant] = [node, constants.get(node.name)];
    if (variables.includes(name)) return (given) => given[name];
    if (constant !== undefined) return () => constant;
    if (functions.has(node.name)) throw new InputError(`${node.name} needs an argument, as in ${node.name}(t)`);
    throw new InputError(
      `there is no variable "${node.name}". ${suggestion(node.name, [...variables, ...constants.keys()])}`,
    );
  }
  if (node.type === "UnaryExpression" && (node.operator === "-" || node.operator === "+")) {
    const argument = inner(node.argument);
    return node.operator === "-" ? (place) => -argument(place) : argument;
  }
  const operate = node.type === "BinaryExpression" && OPERATORS.get(node.operator);
  if (operate) {
    const base = node.left as jsep.CoreExpression;
    if (node.operator === "**" && base.type === "UnaryExpression")
      return inner({ ...base, argument: { ...node, left: base.argument } });
    const [left, right] = [inner(node.left), inner(node.right)];
    return (place) => operate(left(place), right(place));
  }
  if (node.type === "CallExpression" && node.callee.type === "Identifier") {
    return compileCall(String(node.callee.name), node.arguments.map(inner), functions);
  }
  throw new InputError(
    `an expression is made of numbers, ${[...variables, "pi"].join(", ")}, + - * / ^, functions and tables`,
  );
}

function compileCall(name: string, operands: readonly Compiled[], functions: ReadonlyMap<string, Callable>): Compiled {
  if (name === GROUP) {
    if (operands.length === 1) return operands[0];
    throw new InputError("parentheses must hold one value");
  }
  const call = functions.get(name);
  if (!call) throw new InputError(`there is no function or table "${name}". ${suggestion(name, functions.keys())}`);
  const fits = name === "min" || name === "max" ? operands.length > 0 : operands.length === call.length;
  if (!fits)
    throw new InputError(
      `${name} takes ${call.length === 1 ? "one argument" : "two arguments"}, not ${operands.length}`,
    );
  if (operands.length === 1) return (place) => call(operands[0](place));
  return (place) => call(...operands.map((operand) => operand(place)));
}
