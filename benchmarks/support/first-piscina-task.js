// Prints the milliseconds from launch to a first task's result.
import { Piscina } from "piscina";

const pool = new Piscina({ filename: new URL("./functions.js", import.meta.url).href, name: "double" });

console.log((await pool.run(21)) === 42 ? String(performance.now()) : "wrong");
