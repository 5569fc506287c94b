import { replyLater, Server } from "hornbeam";
import { channel } from "./runtime.ts";

/** Starts the server that workers report to. An init listed as "wait" ends when `release` is called. */
export async function startJournal() {
  const events = channel();
  const releases = channel();
  const starts = new Map();
  const calls = {
    init(_state, { id, inits = [] }) {
      const attempt = starts.get(id) ?? 0;
      starts.set(id, attempt + 1);
      const outcome = inits[attempt] ?? "ok";
      events.put(["init", id, outcome]);
      return outcome === "wait" ? replyLater(releases.next()) : outcome;
    },
    terminate: (_state, { id, reason }) => events.put(["terminate", id, reason]),
  };
  const pid = await Server.start({ init() {}, calls }, undefined, { name: "journal" });
  return { ...events, pid, release: releases.put };
}
