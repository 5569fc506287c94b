import { spawn } from "hornbeam";

spawn(() => {});
