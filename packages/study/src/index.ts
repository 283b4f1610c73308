export type { FileReader } from "./compose/mesh.ts";
export { type LoadedStudy, loadStudy, type StudyResult } from "./load-study.ts";
export { parseStudy } from "./parse.ts";
export { type Study, studySchema } from "./schema/study.ts";
export { validateStudy } from "./validate.ts";
