import { writeFileSync } from "node:fs";
import { studySchema } from "../dist/index.js";

writeFileSync(new URL("../dist/study.schema.json", import.meta.url), `${JSON.stringify(studySchema(), null, 2)}\n`);
