export { vtuWriter } from "./outputs/vtu-writer.ts";
