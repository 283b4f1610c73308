/** Raise it when a reader of earlier files would misread new ones. */
const FORMAT_VERSION = 1;

const SIGNATURE = '<?xml version="1.0" encoding="UTF-8"?>\n<!-- fe results, format ';

/**
 * Whether a file that starts with these bytes came from `writeVtu` or `writePvd`, in any version of the format. The
 * first 64 bytes are enough; fewer give `false`.
 */
export function isOurResult(head: Uint8Array): boolean {
  return Array.from(SIGNATURE).every((character, i) => head[i] === character.charCodeAt(0));
}

/** A signed VTK XML file of a `type`, whose element of that name holds `content`. Bytes pass as they are. */
export function vtkDocument(type: string, content: readonly (string | Uint8Array)[]): Uint8Array {
  const encoder = new TextEncoder();
  const pieces = [
    `${SIGNATURE}${FORMAT_VERSION} -->\n`,
    `<VTKFile type="${type}" version="1.0" byte_order="LittleEndian" header_type="UInt64">\n<${type}>\n`,
    ...content,
    `</${type}>\n</VTKFile>\n`,
  ].map((piece) => (typeof piece === "string" ? encoder.encode(piece) : piece));
  const bytes = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return bytes;
}

/** An attribute, with a space before it. Characters that XML cannot hold in any form become U+FFFD. */
export function attribute(name: string, value: string | number): string {
  const text = String(value)
    .replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[^ -\ufffd]/g, "\ufffd");
  return ` ${name}="${text}"`;
}
