import type { Place } from "../src/types.ts";

export const whole = new Intl.NumberFormat("en", { maximumFractionDigits: 0 }).format;
export const short = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 }).format;

export const percent = (share: number): string => `${Math.round(share * 100)}%`;
export const megabytes = (bytes: number): string => `${whole(bytes / 1e6)} MB`;
export const byteSize = (bytes: number): string =>
  bytes < 2 ** 20 ? `${whole(Math.ceil(bytes / 1024))} KiB` : `${whole(bytes / 2 ** 20)} MiB`;
export const timeOf = (time: number | Date): string => new Date(time).toLocaleTimeString("en-GB");
export const threadName = (place: Place): string =>
  typeof place === "number" ? `scheduler ${place}` : place === "task" ? "task thread" : place;
export const plural = (count: number, noun: string): string =>
  `${whole(count)} ${noun}${count === 1 ? "" : "s"}`;
