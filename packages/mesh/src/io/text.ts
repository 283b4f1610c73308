/** Text as UTF-8 bytes without a byte-order mark. Anything that is not UTF-16, binary data too, passes unchanged. */
export function withoutByteOrderMark(bytes: Uint8Array): Uint8Array {
  const [first, second, third] = bytes;
  if (first === 0xef && second === 0xbb && third === 0xbf) return bytes.subarray(3);
  // Mesh files start with an ASCII character, so a zero beside it betrays UTF-16 even without a mark.
  const littleEndian = (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  const bigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second > 0);
  if (!littleEndian && !bigEndian) return bytes;
  return new TextEncoder().encode(new TextDecoder(littleEndian ? "utf-16le" : "utf-16be").decode(bytes));
}

/**
 * Decodes a name. No mesh format declares an encoding: what is not valid UTF-8 is taken as Windows-1252. Accents are
 * composed.
 */
export function decodeName(bytes: Uint8Array, start: number, end: number): string {
  if (end - start > 64) return decodeAccented(bytes.slice(start, end));
  let text = "";
  for (let i = start; i < end; i++) {
    if (bytes[i] >= 0x80) return decodeAccented(bytes.slice(start, end));
    text += String.fromCharCode(bytes[i]);
  }
  return text;
}

function decodeAccented(bytes: Uint8Array): string {
  const text = new TextDecoder().decode(bytes);
  return text.includes("\ufffd") ? new TextDecoder("windows-1252").decode(bytes) : text.normalize();
}

/** A piece of a file that is short and clean enough to stand in a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}
