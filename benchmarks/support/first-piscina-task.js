// Prints a first task's result, and the milliseconds from launch to it.
import { Piscina } from "piscina";

const pool = new Piscina({ filename: new URL("./functions.js", import.meta.url).href, name: "double" });

console.log(`${await pool.run(21)} ${performance.now()}`);
