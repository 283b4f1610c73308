const DIGITS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const PADDING = "=".charCodeAt(0);

/**
 * A binary DataArray element. Base64 is a third larger than raw appended data, but keeps the file well-formed XML, which
 * any parser reads. The platform is taken to be little-endian.
 */
export function dataArray(attributes: string, values: Float64Array | Int32Array | Uint8Array): (string | Uint8Array)[] {
  const type = values instanceof Float64Array ? "Float64" : values instanceof Int32Array ? "Int32" : "UInt8";
  const block = new Uint8Array(8 + values.byteLength);
  new DataView(block.buffer).setBigUint64(0, BigInt(values.byteLength), true);
  block.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), 8);
  return [`<DataArray type="${type}"${attributes} format="binary">`, base64(block), "</DataArray>\n"];
}

/** From bytes to bytes, since `btoa` needs strings, which are slow to build and limited in length. */
function base64(bytes: Uint8Array): Uint8Array {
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
