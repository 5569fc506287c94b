import { workerData } from "piscina";
import { PAYLOADS } from "./payloads.js";

export default PAYLOADS[workerData].work;
