import { type ComponentChildren, createContext } from "preact";
import { useContext, useId } from "preact/hooks";

/** The process that is shown in detail. */
export const Selection = createContext<{ pid?: string; select(pid: string): void }>({ select() {} });

export function Panel(props: { title: string; tools?: ComponentChildren; children: ComponentChildren }) {
  const id = useId();
  return (
    <section class="panel" aria-labelledby={id}>
      <header>
        <h2 id={id}>{props.title}</h2>
        {props.tools}
      </header>
      {props.children}
    </section>
  );
}

export function Note({ children }: { children: ComponentChildren }) {
  return <p class="note">{children}</p>;
}

export function ProcessButton({ pid, children }: { pid: string; children?: ComponentChildren }) {
  const { select } = useContext(Selection);
  return (
    <button type="button" class={children ? "link" : "link pid"} onClick={() => select(pid)}>
      {children ?? pid}
    </button>
  );
}

const TONES: Record<string, string> = {
  running: "good",
  connected: "good",
  ok: "good",
  restarting: "warn",
  minor: "warn",
  "this node": "plain",
  stopped: "plain",
  busy: "plain",
  queued: "plain",
  maintenance: "plain",
};

/** Says a state in a word as well as a colour. */
export function Badge({ state }: { state: string }) {
  return <span class={`badge ${TONES[state] ?? "bad"}`}>{state}</span>;
}
