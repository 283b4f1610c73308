/** The matrix does not suit the iterative solver. */
export class Unsuited extends Error {}
