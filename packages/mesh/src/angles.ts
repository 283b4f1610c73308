/** The cosine and sine of an angle in degrees. Quarter turns are exact, so that nodes land on planes of symmetry. */
export function cosineAndSine(degrees: number): [number, number] {
  const radians = (degrees * Math.PI) / 180;
  const [cosine, sine] = [Math.cos(radians), Math.sin(radians)];
  // Adding zero turns −0 into 0.
  return degrees % 90 === 0 ? [Math.round(cosine) + 0, Math.round(sine) + 0] : [cosine, sine];
}
