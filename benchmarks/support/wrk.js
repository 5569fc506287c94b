import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { check, sample } from "./measure.js";

/** Requests a second, from wrk over 32 connections. */
export function requestRate(url) {
  return sample(async () => {
    const { stdout } = await promisify(execFile)("wrk", [
      "--threads=1",
      "--connections=32",
      "--duration=2s",
      url,
    ]);
    check(/Non-2xx|Socket errors/.test(stdout), false);
    return Number(stdout.match(/Requests\/sec:\s*([\d.]+)/)[1]);
  });
}
