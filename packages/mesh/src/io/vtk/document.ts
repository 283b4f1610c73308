import { concatenated } from "../bytes.ts";
import { SIGNATURE } from "../signature.ts";

/** A signed VTK XML file of a `type`, whose element of that name holds `content`. Bytes pass as they are. */
export function vtkDocument(type: string, content: readonly (string | Uint8Array)[]): Uint8Array {
  const storage = 'byte_order="LittleEndian" header_type="UInt64" compressor="vtkZLibDataCompressor"';
  return concatenated([
    `<?xml version="1.0" encoding="UTF-8"?>\n<!-- ${SIGNATURE} -->\n`,
    `<VTKFile type="${type}" version="1.0" ${storage}>\n<${type}>\n`,
    ...content,
    `</${type}>\n</VTKFile>\n`,
  ]);
}

/** An attribute, with a space before it. Characters that XML cannot hold in any form become U+FFFD. */
export function attribute(name: string, value: string | number): string {
  const text = String(value)
    .replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`)
    .replace(/[^ -\ufffd]/g, "\ufffd");
  return ` ${name}="${text}"`;
}
