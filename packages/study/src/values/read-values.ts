import type { Value } from "@fe/model";
import { locateErrors } from "@fe/model/internal";
import type { ValueReader } from "./expression.ts";

type Written = number | string;
type Read<T> = T extends Written ? Value : T extends readonly Written[] ? Value[] : T;

/** A copy of an entry whose `keys`, where it has them, hold Values in place of numbers and expressions. */
export function readValues<
  Entry extends Partial<Record<Key, Written | readonly Written[]>>,
  Key extends keyof Entry & string,
>(
  entry: Entry,
  keys: readonly Key[],
  read: ValueReader,
): { [K in keyof Entry]: K extends Key ? Read<Entry[K]> : Entry[K] } {
  const values = keys.flatMap((key) => {
    const written: Written | readonly Written[] | undefined = entry[key];
    if (written === undefined) return [];
    return [[key, locateErrors(key, () => (typeof written === "object" ? written.map(read) : read(written)))]];
  });
  return { ...entry, ...Object.fromEntries(values) };
}
