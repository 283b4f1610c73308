/** Viridis, by Stéfan van der Walt and Nathaniel Smith, whose lightness rises evenly. */
export const RAMP = ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"];

/** Where a field has no value. */
export const BLANK = "#cfd4dc";

/** What the values 0, 1 and 2 of a contact status mean. */
export const STATUSES = ["open", "sticking", "sliding"];

export const isStatus = (field: string) => field === "contactStatus" || field === "patchStatus";

/** Red, green and blue from 0 to 1, as the screen takes them. */
export const channelsOf = (colour: string) =>
  [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16) / 255);

/** For a share of the range. */
export function colourAt(share: number): number[] {
  const place = Math.min(1, Math.max(0, share)) * (RAMP.length - 1);
  const stop = Math.min(RAMP.length - 2, Math.floor(place));
  const [low, high] = [RAMP[stop], RAMP[stop + 1]].map(channelsOf);
  return low.map((x, i) => x + (place - stop) * (high[i] - x));
}
