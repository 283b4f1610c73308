/** Raise it when a reader of earlier files would misread new ones. */
export const FORMAT_VERSION = 1;

const WORDS = "fe results, format ";

/** Every writer puts this near the start of its file. */
export const SIGNATURE = `${WORDS}${FORMAT_VERSION}`;

/** The version of the format, if the first 128 bytes of a file show that one of our writers made it. */
export function formatOf(head: Uint8Array): number | undefined {
  const version = new RegExp(`${WORDS}(\\d+)`).exec(String.fromCharCode(...head.subarray(0, 128)))?.[1];
  return version === undefined ? undefined : Number(version);
}
