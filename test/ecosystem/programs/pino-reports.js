import { configure, exited, main, spawn } from "hornbeam";
import pino from "pino";

configure({ logger: pino() });

main(() => exited(spawn(() => JSON.parse("{"))));
