import { zlibSync } from "fflate";
import { bytesOf, concatenated } from "../bytes.ts";
import { toBase64 } from "./base64.ts";

/** The bytes that are compressed at a time. */
const BLOCK = 2 ** 20;

/**
 * A compressed DataArray element. Base64 is a third larger than raw appended data, but keeps the file well-formed XML,
 * which any parser reads. The platform is taken to be little-endian.
 */
export function dataArray(attributes: string, values: Float64Array | Int32Array | Uint8Array): (string | Uint8Array)[] {
  const type = values instanceof Float64Array ? "Float64" : values instanceof Int32Array ? "Int32" : "UInt8";
  const bytes = bytesOf(values);
  const blocks = Array.from({ length: Math.ceil(bytes.length / BLOCK) }, (_, k) =>
    deflated(bytes.subarray(k * BLOCK, (k + 1) * BLOCK)),
  );
  const sizes = [blocks.length, BLOCK, bytes.length % BLOCK, ...blocks.map(({ length }) => length)];
  const header = toBase64(bytesOf(BigUint64Array.from(sizes, BigInt)));
  return [
    `<DataArray type="${type}"${attributes} format="binary">`,
    header,
    toBase64(concatenated(blocks)),
    "</DataArray>\n",
  ];
}

/** Node's own zlib is several times as fast. */
function deflated(bytes: Uint8Array): Uint8Array {
  return (
    globalThis.process?.getBuiltinModule?.("zlib").deflateSync(bytes, { level: 1 }) ?? zlibSync(bytes, { level: 1 })
  );
}
