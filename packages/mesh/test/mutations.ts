import { seededRandom } from "./support.ts";

/** `npm run fuzz` raises it. */
export const ROUNDS = Number(process.env.FE_FUZZ_ROUNDS ?? 300);

const WORDS = [
  "",
  "0",
  "-1",
  "1e999",
  "NaN",
  "2147483647",
  "4294967296",
  "99999999999999999999",
  "0.5",
  "1,5",
  '"',
  "\0",
];

/** A file with up to three accidents: bytes or words changed, and stretches lost, repeated or cut off. */
export function mutated(file: Uint8Array, seed: number): Buffer {
  const random = seededRandom(1 + ((seed * 2654435761) % 2147483646));
  const below = (count) => Math.floor(random() * count);
  let text = Buffer.from(file).toString("latin1");
  for (let left = below(3); left >= 0; left--) {
    const [at, length, from] = [below(text.length), 1 + below(60), below(text.length)];
    const [head, tail] = [text.slice(0, at), text.slice(at)];
    const changes = [
      () => String.fromCharCode(below(256)) + tail.slice(1),
      () => `\xff\xff\xff\x7f${tail.slice(4)}`,
      () => tail.replace(/[-\d.]+/, WORDS[below(WORDS.length)]),
      () => tail.replace(/\d+/, `${below(30)}`),
      () => tail.replace(/[a-z]+/i, /[a-z]+/i.exec(text.slice(from))?.[0] ?? ""),
      () => tail.replace(/\n.*/, ""),
      () => tail.slice(length),
      () => text.slice(from, from + length) + tail,
      () => "",
    ];
    text = head + changes[below(changes.length)]();
  }
  return Buffer.from(text, "latin1");
}
