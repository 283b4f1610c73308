import * as z from "zod";
import { choice, object, variants } from "./building-blocks.ts";

const number = z.number();
const inertia = {
  density: number.optional(),
  damping: object({ stiffness: number.optional(), mass: number.optional() })
    .optional()
    .describe("Rayleigh's coefficients"),
};
const expansion = number.optional().describe("Strain per degree of temperatureRise");
const UNBUILT = ["conductivity", "heatCapacity"];

const plasticity = z.union(
  [
    object({
      hardening: choice(["isotropic", "kinematic"]),
      yield: number,
      tangentModulus: number.optional().describe("The slope of the tensile curve; zero by default"),
    }),
    object({
      hardening: choice(["isotropic"]),
      curve: z.array(z.tuple([number, number])).describe("Total strain and stress, from the yield point on"),
      after: choice(["constant", "linear"]).optional(),
    }),
  ],
  { error: "must be an object with hardening, and yield or curve" },
);

const fibred = { youngX: number, youngY: number, poissonXY: number, poissonYZ: number, shearXY: number, ...inertia };

export const material = variants("law", [
  object(
    {
      law: z.literal("isotropic").optional(),
      young: number,
      poisson: number,
      plasticity: plasticity.optional(),
      ...inertia,
      expansion,
    },
    UNBUILT,
  ),
  object(
    {
      law: z.literal("orthotropic"),
      ...fibred,
      youngZ: number,
      poissonXZ: number,
      shearXZ: number,
      shearYZ: number,
      expansion: z.tuple([number, number, number]).optional(),
    },
    UNBUILT,
  ),
  object(
    { law: z.literal("transversely-isotropic"), ...fibred, expansion: z.tuple([number, number]).optional() },
    UNBUILT,
  ),
  object({ law: z.literal("neo-hookean"), shear: number, bulk: number, ...inertia, expansion }, UNBUILT),
  object({ law: z.literal("mooney-rivlin"), c10: number, c01: number, bulk: number, ...inertia, expansion }, UNBUILT),
]);
