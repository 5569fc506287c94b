export { enableTracing } from "./enable.ts";
