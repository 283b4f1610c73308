import * as z from "zod";
import { choice, object, variants } from "./building-blocks.ts";
import { property, thermalProperties } from "./heat.ts";

const number = z.number();
const common = {
  density: number.optional(),
  damping: object({ stiffness: number.optional(), mass: number.optional() })
    .optional()
    .describe("Rayleigh's coefficients"),
  referenceTemperature: number.optional().describe("At which there is no thermal strain"),
  expansionFrom: number.optional().describe("The temperature from which an expansion that varies was measured"),
  ...thermalProperties,
};
const expansion = property.optional().describe("Strain for each degree above the reference temperature");

const plasticity = z.union(
  [
    object({
      hardening: choice(["isotropic", "kinematic"]),
      yield: property,
      tangentModulus: property.optional().describe("The slope of the tensile curve; zero by default"),
    }),
    object({
      hardening: choice(["isotropic"]),
      curve: z.array(z.tuple([property, property])).describe("Total strain and stress, from the yield point on"),
      after: choice(["constant", "linear"]).optional(),
    }),
  ],
  { error: "must be an object with hardening, and yield or curve" },
);

const fibred = {
  youngX: property,
  youngY: property,
  poissonXY: property,
  poissonYZ: property,
  shearXY: property,
  ...common,
};

export const material = variants("law", [
  object({
    law: z.literal("isotropic").optional(),
    young: property.optional(),
    poisson: property.optional(),
    plasticity: plasticity.optional(),
    ...common,
    expansion,
  }),
  object({
    law: z.literal("orthotropic"),
    ...fibred,
    youngZ: property,
    poissonXZ: property,
    shearXZ: property,
    shearYZ: property,
    expansion: z.tuple([property, property, property]).optional(),
  }),
  object({ law: z.literal("transversely-isotropic"), ...fibred, expansion: z.tuple([property, property]).optional() }),
  object({ law: z.literal("neo-hookean"), shear: property, bulk: property, ...common, expansion }),
  object({ law: z.literal("mooney-rivlin"), c10: property, c01: property, bulk: property, ...common, expansion }),
]);
