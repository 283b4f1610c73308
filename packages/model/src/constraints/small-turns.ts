import type { Context } from "../definition.ts";
import { historyOf } from "../history.ts";
import type { Term } from "../term.ts";

/** In radians. Beyond this, relations that are linear in a rotation are off by some percent. */
const SMALL_TURN = 0.2;

/** The members of a link that is linear in some rotations. In a model that may turn far, it warns once they have. */
export function smallTurnWatch({ largeRotations, warn }: Context, rotations: Int32Array): Term {
  return {
    ...historyOf([]),
    commit({ values }) {
      if (largeRotations && rotations.some((unknown) => Math.abs(values[unknown]) > SMALL_TURN))
        warn("it holds for small rotations only, but has turned far: use a rigid link");
    },
  };
}
