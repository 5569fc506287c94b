// A chat room: one server for each name in use, on whichever thread or node its key belongs to.
import { type Down, defineServer, type Pid, type Ref, send } from "hornbeam";

/** What a room tells its members, which is also what their browsers get. */
export type News = { type: "said"; name: string; text: string } | { type: "present"; names: string[] };

interface Member {
  pid: Pid<News>;
  name: string;
}

interface State {
  /** By the monitor on each. */
  members: Map<Ref, Member>;
  recent: News[];
}

const RECENT_LINES = 20;

function tellAll({ members }: State, news: News): void {
  for (const { pid } of members.values()) send(pid, news);
}

function tellPresence(state: State): void {
  tellAll(state, { type: "present", names: Array.from(state.members.values(), ({ name }) => name).sort() });
}

export const Room = defineServer(import.meta.url, "Room", {
  init: (_name: string): State => ({ members: new Map(), recent: [] }),
  calls: {
    /** Gives the room's pid, so that the member can monitor it in turn. */
    join(state, member: Member, self): Pid {
      state.members.set(self.monitor(member.pid), member);
      for (const news of state.recent) send(member.pid, news);
      tellPresence(state);
      return self.pid;
    },
  },
  casts: {
    say(state, line: { name: string; text: string }) {
      const news: News = { type: "said", ...line };
      state.recent = [...state.recent.slice(1 - RECENT_LINES), news];
      tellAll(state, news);
    },
  },
  // Nobody has to say goodbye. A closed socket, a crash and a lost node all end up here.
  info(state, down) {
    if (state.members.delete((down as Down).ref)) tellPresence(state);
  },
});
