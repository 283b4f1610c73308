import type { State, Term } from "./term.ts";

/** What an object's `save` returns, and its `restore` takes. */
export type Saved<Owner extends { save(...options: never[]): unknown }> = ReturnType<Owner["save"]>;

/** Anything that remembers from step to step, such as the material of some cells. */
export interface Remembering {
  commit(state: State): void;
  save(): unknown;
  restore(saved: unknown): void;
}

/** The members of a term whose whole history lies in these. */
export function historyOf(owners: readonly Remembering[]): Required<Pick<Term, "commit" | "save" | "restore">> {
  return {
    commit(state) {
      for (const owner of owners) owner.commit(state);
    },
    save: () => owners.map((owner) => owner.save()),
    restore(saved: readonly unknown[]) {
      for (const [k, owner] of owners.entries()) owner.restore(saved[k]);
    },
  };
}
