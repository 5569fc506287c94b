import { defineTask } from "hornbeam";

const client = setInterval(() => {}, 1000);

export const close = () => clearInterval(client);
export const usesClient = defineTask(import.meta.url, "usesClient", () => {});
