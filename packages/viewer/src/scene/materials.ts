import { DoubleSide, NoBlending, ShaderMaterial } from "three";
import { BLANK, channelsOf, RAMP } from "../colours.ts";

const vec3 = (colour: string) => `vec3(${channelsOf(colour).map((x) => x.toFixed(4))})`;

/** `share` is a vertex's place in the range, or −1 without a value. */
const vertexShader = `
  attribute float share;
  varying float place;
  varying float missing;
  varying vec3 seen;
  void main() {
    place = share;
    missing = share < 0.0 ? 1.0 : 0.0;
    seen = (modelViewMatrix * vec4(position, 1.0)).xyz;
    gl_Position = projectionMatrix * vec4(seen, 1.0);
  }`;

const shader = (body: string) => `
  varying float place;
  varying float missing;
  varying vec3 seen;
  void main() { ${body} }`;

/**
 * The value is interpolated, and not its colour. The light is at the eye, so a face that looks at it has the legend's
 * colour.
 */
export const paint = () =>
  new ShaderMaterial({
    vertexShader,
    fragmentShader: shader(`
      vec3 ramp[${RAMP.length}] = vec3[](${RAMP.map(vec3)});
      float along = clamp(place, 0.0, 0.99999) * ${RAMP.length - 1}.0;
      vec3 colour = missing > 0.0 ? ${vec3(BLANK)} : mix(ramp[int(along)], ramp[int(along) + 1], fract(along));
      vec3 normal = normalize(cross(normalize(dFdx(seen)), normalize(dFdy(seen))));
      float light = abs(dot(normal, vec3(-0.25, 0.35, 1.0)));
      gl_FragColor = vec4(colour * (0.55 + 0.45 * min(light, 1.0)), 1.0);`),
    side: DoubleSide,
    polygonOffset: true,
    polygonOffsetFactor: 1,
    polygonOffsetUnits: 1,
  });

/** Writes the share in three bytes, and in the fourth whether there is one. */
export const gauge = () =>
  new ShaderMaterial({
    vertexShader,
    fragmentShader: shader(`
      uint bits = uint(clamp(place, 0.0, 1.0) * 16777215.0);
      gl_FragColor = vec4(vec3(bits >> 16, (bits >> 8) & 255u, bits & 255u) / 255.0, missing > 0.0 ? 0.0 : 1.0);`),
    side: DoubleSide,
    blending: NoBlending,
  });
