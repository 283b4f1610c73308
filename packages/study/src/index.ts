export type { FileReader } from "./compose/mesh.ts";
export { type LoadedStudy, loadStudy } from "./load-study.ts";
export type { ParameterValues } from "./parameters.ts";
export { parseStudy } from "./parse.ts";
export { type Study, studySchema } from "./schema/study.ts";
export type { StudyResult, StudySolveOptions } from "./solve.ts";
export { validateStudy } from "./validate.ts";
