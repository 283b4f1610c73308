import { MeshError } from "../error.ts";
import { decimalValue } from "./decimal.ts";
import { decodeName, quote } from "./text.ts";

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const SPACE = 32;
const PLUS = 43;
const MINUS = 45;
const POINT = 46;
const ZERO = 48;
const SMALL_E = 101;

/** What a byte is to the scanner. */
const WORD = 0;
const BLANK = 1;
const NEWLINE = 2;
const COMMENT = 3;
const SYMBOL = 4;

/** Fortran writes an exponent with D, and leaves the letter out before three digits. */
const DECIMAL = /^([+-]?(?:\d+\.?\d*|\.\d+))(?:[ed]([+-]?\d+)|([+-]\d{3}))?$/i;

const LONGEST_NUMBER = 1000;

/** The punctuation of a format, beyond white space. */
export interface Syntax {
  /** Characters that separate words as blanks do. */
  readonly separators?: string;
  /** Characters that are a word by themselves. */
  readonly symbols?: string;
  /** The character after which the rest of a line is ignored. */
  readonly comment?: string;
}

/** Reads words and numbers straight from the bytes of a text file. Errors name the file and the line. */
export class Scanner {
  position = 0;
  /** Whether the file holds binary data, among which line numbers mean nothing. */
  binary = false;
  private readonly kinds = new Uint8Array(256).fill(BLANK, 0, SPACE + 1);

  constructor(
    readonly bytes: Uint8Array,
    private readonly fileName: string,
    { separators = "", symbols = "", comment = "" }: Syntax = {},
  ) {
    this.kinds[LINE_FEED] = this.kinds[CARRIAGE_RETURN] = NEWLINE;
    for (const character of separators) this.kinds[character.charCodeAt(0)] = BLANK;
    for (const character of symbols) this.kinds[character.charCodeAt(0)] = SYMBOL;
    for (const character of comment) this.kinds[character.charCodeAt(0)] = COMMENT;
  }

  /** Moves to the next word, and tells whether there is one. */
  hasMore(): boolean {
    while (!this.hasMoreOnLine()) {
      if (this.position >= this.bytes.length) return false;
      this.skipLine();
    }
    return true;
  }

  /** Moves to the next word or to the end of the line, and tells whether it was a word. */
  hasMoreOnLine(): boolean {
    const { bytes, kinds } = this;
    for (; this.position < bytes.length; this.position++) {
      const kind = kinds[bytes[this.position]];
      if (kind !== BLANK) return kind === WORD || kind === SYMBOL;
    }
    return false;
  }

  /** Moves to the start of the next line. */
  skipLine(): void {
    this.moveToLineEnd();
    if (this.bytes[this.position] === CARRIAGE_RETURN && this.bytes[this.position + 1] === LINE_FEED) this.position++;
    this.position++;
  }

  /** The rest of the line, trimmed. */
  restOfLine(): string {
    const start = this.position;
    this.moveToLineEnd();
    return decodeName(this.bytes, start, this.position).trim();
  }

  /** The next word. Here and below, `what` says in an error what was expected. */
  word(what: string): string {
    const start = this.startOf(what);
    const isSymbol = this.kinds[this.bytes[this.position++]] === SYMBOL;
    if (!isSymbol) while (this.continuesAt(this.position)) this.position++;
    return decodeName(this.bytes, start, this.position);
  }

  /** Moves past the next word if it is `text`, which must be ASCII. */
  accept(text: string): boolean {
    if (!this.hasMore()) return false;
    for (let i = 0; i < text.length; i++) if (this.bytes[this.position + i] !== text.charCodeAt(i)) return false;
    const end = this.position + text.length;
    if (this.continuesAt(end - 1) && this.continuesAt(end)) return false;
    this.position = end;
    return true;
  }

  integer(what: string): number {
    const { bytes } = this;
    const start = this.startOf(what);
    let value = 0;
    let i = start;
    for (; isDigit(bytes[i]); i++) value = 10 * value + (bytes[i] - ZERO);
    if (i === start || i - start > 15 || this.continuesAt(i)) return this.unusualNumber(what, Number.isSafeInteger);
    this.position = i;
    return value;
  }

  /** A finite number, correctly rounded. */
  real(what: string): number {
    const { bytes } = this;
    const start = this.startOf(what);
    const first = bytes[start] === MINUS ? start + 1 : start;
    let [head, tail, extra, point, i] = [0, 0, 0, -1, first];
    for (; i < bytes.length; i++) {
      const digit = bytes[i] - ZERO;
      if (digit < 0 || digit > 9) {
        if (bytes[i] !== POINT || point >= 0 || i === first) break;
        point = i;
      } else if (head < 9e14) head = 10 * head + digit;
      else {
        tail = 10 * tail + digit;
        extra++;
      }
    }
    let exponent = point < 0 ? 0 : point + 1 - i;
    const hasExponent = (bytes[i] | SPACE) === SMALL_E && (bytes[i + 1] === MINUS || bytes[i + 1] === PLUS);
    if (i > first && hasExponent && isDigit(bytes[i + 2]) && isDigit(bytes[i + 3])) {
      exponent += (bytes[i + 1] === MINUS ? -1 : 1) * (10 * (bytes[i + 2] - ZERO) + bytes[i + 3] - ZERO);
      i += 4;
    }
    const value = decimalValue(head, tail, extra, exponent);
    if (i === first || Number.isNaN(value) || this.continuesAt(i)) return this.unusualNumber(what, Number.isFinite);
    this.position = i;
    return first === start ? value : -value;
  }

  /** An error about the place where the scanner is, or about an earlier one. */
  error(cause: string, position = this.position): MeshError {
    if (this.binary) return new MeshError(`${this.fileName}, byte ${position}: ${cause}`);
    let line = 1;
    for (let i = 0; i < Math.min(position, this.bytes.length - 1); i++) {
      const byte = this.bytes[i];
      if (byte === LINE_FEED || (byte === CARRIAGE_RETURN && this.bytes[i + 1] !== LINE_FEED)) line++;
    }
    return new MeshError(`${this.fileName}, line ${line}: ${cause}`);
  }

  truncated(what: string): MeshError {
    return this.error(`the file ends where ${what} should follow. It seems to be truncated.`);
  }

  private unusualNumber(what: string, isValid: (value: number) => boolean): number {
    const word = this.word(what);
    const parts = word.length <= LONGEST_NUMBER && DECIMAL.exec(word);
    const value = parts ? Number(`${parts[1]}e${parts[2] ?? parts[3] ?? 0}`) : Number.NaN;
    if (isValid(value)) return value;
    const hint = /^[+-]?\d+,\d+(e[+-]?\d+)?$/i.test(word) ? " Decimals need a point, not a comma." : "";
    throw this.error(`expected ${what}, but found ${quote(word)}.${hint}`);
  }

  private startOf(what: string): number {
    if (!this.hasMore()) throw this.truncated(what);
    return this.position;
  }

  private continuesAt(position: number): boolean {
    return position < this.bytes.length && this.kinds[this.bytes[position]] === WORD;
  }

  private moveToLineEnd(): void {
    while (this.position < this.bytes.length && this.kinds[this.bytes[this.position]] !== NEWLINE) this.position++;
  }
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}
