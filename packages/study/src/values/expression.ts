import { suggestion } from "@fe/mesh";
import { InputError, locateErrors, type Place, type Value } from "@fe/model";
import jsep from "jsep";
import { type Table, tableFunction } from "./table.ts";

type Compiled = (place: Place) => number;
type Callable = (...numbers: number[]) => number;

/** Turns a number or an expression of a study into a Value. */
export type ValueReader = (written: number | string) => Value;

const VARIABLES = new Map<string, Compiled>([
  ["x", ({ x }) => x],
  ["y", ({ y }) => y],
  ["z", ({ z }) => z],
  ["t", ({ t }) => t],
  ["pi", () => Math.PI],
]);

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

/** Expressions are parsed into closures; nothing is ever handed to `eval`. Faults are InputErrors that quote the text. */
export function valueReader(tables: Readonly<Record<string, Table>> = {}): ValueReader {
  const functions = new Map<string, Callable>(FUNCTIONS.map((name) => [name, Math[name]]));
  for (const [name, table] of Object.entries(tables)) {
    locateErrors(`tables.${name}`, () => {
      if (functions.has(name) || VARIABLES.has(name)) throw new InputError("that name already has a meaning");
      if (!/^[\p{L}_][\p{L}\d_]*$/u.test(name))
        throw new InputError("an expression can call only a name of letters, digits and _");
      functions.set(name, tableFunction(table));
    });
  }

  return (written) => {
    if (typeof written === "number") return written;
    const compiled = locateErrors(`in "${written}"`, () => compile(parse(written), functions));
    return (place) => {
      const result = compiled(place);
      if (Number.isFinite(result)) return result;
      throw new InputError(
        `"${written}" is ${result} at x = ${place.x}, y = ${place.y}, z = ${place.z}, t = ${place.t}`,
      );
    };
  };
}

function parse(text: string): jsep.Expression {
  try {
    return jsep(text.replaceAll("^", "**").replace(/(?<=^\s*|[-+*/(,]\s*)\(/g, `${GROUP}(`));
  } catch (error) {
    throw new InputError((error as Error).message.replace(/ at character \d+$/, ""));
  }
}

function compile(expression: jsep.Expression, functions: ReadonlyMap<string, Callable>): Compiled {
  const node = expression as jsep.CoreExpression;
  const inner = (part: jsep.Expression) => compile(part, functions);
  if (node.type === "Literal" && typeof node.value === "number") {
    const { value } = node;
    return () => value;
  }
  if (node.type === "Identifier") {
    const variable = VARIABLES.get(node.name);
    if (variable) return variable;
    if (functions.has(node.name)) throw new InputError(`${node.name} needs an argument, as in ${node.name}(t)`);
    throw new InputError(`there is no variable "${node.name}". ${suggestion(node.name, VARIABLES.keys())}`);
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
  throw new InputError("an expression is made of numbers, x, y, z, t, pi, + - * / ^, functions and tables");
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
