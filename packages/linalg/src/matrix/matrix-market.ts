import type { SparseMatrix } from "../sparse-matrix.ts";
import { checkLength, checkPattern, checkShape } from "./check.ts";
import { fromTriplets } from "./triplets.ts";

const BANNER =
  /^\s*%%MatrixMarket\s+matrix\s+(coordinate|array)\s+(real|double|integer|pattern)\s+(general|symmetric|skew-symmetric)\s/i;

/**
 * Reads a real, integer or pattern matrix in Matrix Market's coordinate or array format. Entries of a pattern are 1,
 * repeated entries are summed, and a skew-symmetric matrix gets both triangles. Malformed text throws a SyntaxError
 * that gives its line.
 */
export function readMatrixMarket(source: string | Uint8Array): SparseMatrix {
  const text = typeof source === "string" ? source : new TextDecoder().decode(source);
  const banner = BANNER.exec(text);
  if (!banner) {
    const start = text.slice(0, 80).split("\n")[0];
    throw new SyntaxError(`Expected a banner like "%%MatrixMarket matrix coordinate real general", not "${start}".`);
  }
  const [format, field, symmetry] = banner.slice(1).map((word) => word.toLowerCase());
  const numbers = new Numbers(text);
  const rows = numbers.integer("the number of rows", 0, 2 ** 31 - 2);
  const columns = numbers.integer("the number of columns", 0, 2 ** 31 - 2);
  checkShape(rows, columns, symmetry !== "general");
  const rowIndices: number[] = [];
  const columnIndices: number[] = [];
  const values: number[] = [];
  const readValue = (row: number, column: number) => {
    const value = field === "pattern" ? 1 : numbers.real("a value");
    rowIndices.push(row);
    columnIndices.push(column);
    values.push(value);
    if (symmetry !== "skew-symmetric") return;
    rowIndices.push(column);
    columnIndices.push(row);
    values.push(-value);
  };
  if (format === "coordinate") {
    for (let left = numbers.integer("the number of entries", 0, 2 ** 31 - 1); left > 0; left--) {
      readValue(numbers.integer("a row", 1, rows) - 1, numbers.integer("a column", 1, columns) - 1);
    }
  } else {
    if (field === "pattern") throw new SyntaxError("A Matrix Market pattern must be in coordinate format.");
    for (let column = 0; column < columns; column++) {
      const top = symmetry === "general" ? 0 : symmetry === "symmetric" ? column : column + 1;
      for (let row = top; row < rows; row++) readValue(row, column);
    }
  }
  numbers.end();
  return fromTriplets({ rows, columns, rowIndices, columnIndices, values, symmetric: symmetry === "symmetric" });
}

/** Writes Matrix Market's coordinate format, with every stored entry and enough digits to read each back exactly. */
export function writeMatrixMarket(matrix: SparseMatrix): string {
  const { rows, columns, rowOffsets, columnIndices, values, symmetric } = matrix;
  checkPattern(matrix);
  checkLength("values", values, columnIndices.length);
  const parts = [
    `%%MatrixMarket matrix coordinate real ${symmetric ? "symmetric" : "general"}\n`,
    `${rows} ${columns} ${values.length}\n`,
  ];
  for (let row = 0; row < rows; row++) {
    const lines: string[] = [];
    for (let entry = rowOffsets[row]; entry < rowOffsets[row + 1]; entry++) {
      const column = columnIndices[entry];
      if (!Number.isFinite(values[entry])) throw new RangeError(`Entry (${row}, ${column}) is ${values[entry]}.`);
      // The format keeps the lower triangle of a symmetric matrix.
      lines.push(`${(symmetric ? column : row) + 1} ${(symmetric ? row : column) + 1} ${values[entry]}\n`);
    }
    parts.push(lines.join(""));
  }
  return parts.join("");
}

/** The numbers of a text in turn, without its comments. */
class Numbers {
  private readonly text: string;
  private readonly token = /%.*|[^\s%]+/g;
  private position = 0;

  constructor(text: string) {
    this.text = text;
  }

  real(meaning: string): number {
    const word = this.next();
    let value = Number(word);
    // Fortran writes its exponents with a D.
    if (Number.isNaN(value)) value = Number(word?.replace(/d/i, "e"));
    if (!Number.isFinite(value)) this.fail(meaning, word);
    return value;
  }

  integer(meaning: string, least: number, most: number): number {
    const value = this.real(meaning);
    if (!Number.isInteger(value) || value < least || value > most) {
      this.fail(`${meaning} from ${least} to ${most}`, String(value));
    }
    return value;
  }

  end(): void {
    const word = this.next();
    if (word !== undefined) this.fail("the end after the declared entries", word);
  }

  private next(): string | undefined {
    for (let match = this.token.exec(this.text); match; match = this.token.exec(this.text)) {
      this.position = match.index;
      if (match[0][0] !== "%") return match[0];
    }
    return undefined;
  }

  private fail(expected: string, word: string | undefined): never {
    const line = this.text.slice(0, this.position).split("\n").length;
    const found = word === undefined ? "the end" : `"${word}"`;
    throw new SyntaxError(`Line ${line} of the Matrix Market text: expected ${expected}, but found ${found}.`);
  }
}
