// From bytes to bytes, since `btoa` and `atob` need strings, which are slow to build and limited in length.

const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
/** The digits that become one string. */
const PIECE = 2 ** 16;
const PADDING = "=".charCodeAt(0);

export function toBase64(bytes: Uint8Array): Uint8Array {
  const digits = new TextEncoder().encode(DIGITS);
  const text = new Uint8Array(4 * Math.ceil(bytes.length / 3));
  for (let i = 0, j = 0; i < bytes.length; i += 3) {
    const [hasSecond, hasThird] = [i + 1 < bytes.length, i + 2 < bytes.length];
    const bits = (bytes[i] << 16) | (hasSecond ? bytes[i + 1] << 8 : 0) | (hasThird ? bytes[i + 2] : 0);
    text[j++] = digits[bits >> 18];
    text[j++] = digits[(bits >> 12) & 63];
    text[j++] = hasSecond ? digits[(bits >> 6) & 63] : PADDING;
    text[j++] = hasThird ? digits[bits & 63] : PADDING;
  }
  return text;
}

/** Takes blanks, and pieces that were padded one by one. Nothing if the text has other characters. */
export function fromBase64(text: Uint8Array): Uint8Array | undefined {
  return decodeNatively(text) ?? decode(text);
}

/**
 * Node's decoder is many times as fast, but skips what it does not know. So it counts only if no character was skipped.
 */
function decodeNatively(text: Uint8Array): Uint8Array | undefined {
  const NodeBuffer = globalThis.process?.getBuiltinModule?.("buffer").Buffer;
  if (!NodeBuffer) return undefined;
  let [start, end] = [0, text.length];
  while (start < end && text[start] <= 32) start++;
  while (start < end && text[end - 1] <= 32) end--;
  const source = NodeBuffer.from(text.buffer, text.byteOffset + start, end - start);
  // It also takes the two digits of the variant for URLs.
  if (source.length % 4 !== 0 || source.includes("-") || source.includes("_")) return undefined;
  const bytes = NodeBuffer.alloc(0.75 * source.length);
  let count = 0;
  for (let at = 0; at < source.length; ) {
    const piece = source.toString("latin1", at, at + PIECE);
    const digits = piece.includes("=") ? piece.indexOf("=") : piece.length;
    const length = 4 * Math.ceil(digits / 4);
    const written = bytes.write(piece.slice(0, digits), count, "base64");
    if (length === 0 || written !== Math.floor(0.75 * digits) || /[^=]/.test(piece.slice(digits, length)))
      return undefined;
    [at, count] = [at + length, count + written];
  }
  return new Uint8Array(bytes.buffer, bytes.byteOffset, count);
}

/** For browsers, and for text with blanks in it. */
function decode(text: Uint8Array): Uint8Array | undefined {
  const values = new Int32Array(256).fill(-1 << 24);
  for (const [value, digit] of [...DIGITS].entries()) values[digit.charCodeAt(0)] = value;
  const bytes = new Uint8Array(Math.ceil(0.75 * text.length));
  let [count, bits, held] = [0, 0, 0];
  for (let i = 0; i < text.length; i++) {
    for (; held === 0 && i + 4 < text.length; i += 4) {
      const four = (values[text[i]] | values[text[i + 1]] | values[text[i + 2]] | values[text[i + 3]]) >= 0;
      if (!four) break;
      bits = (values[text[i]] << 18) | (values[text[i + 1]] << 12) | (values[text[i + 2]] << 6) | values[text[i + 3]];
      bytes[count++] = bits >> 16;
      bytes[count++] = bits >> 8;
      bytes[count++] = bits;
    }
    if (text[i] === PADDING) held = 0;
    else if (values[text[i]] >= 0) {
      bits = (bits << 6) | values[text[i]];
      held = (held + 6) % 8;
      if (held !== 6) bytes[count++] = bits >> held;
    } else if (text[i] > 32) return undefined;
  }
  return bytes.subarray(0, count);
}
