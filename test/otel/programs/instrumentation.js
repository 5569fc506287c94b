import "./instrumentation.cjs";
import { enableTracing } from "hornbeam/otel";

await enableTracing();
