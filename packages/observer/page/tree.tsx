import { useContext, useState } from "preact/hooks";
import type { TreeNode } from "../src/types.ts";
import { plural, threadName, whole } from "./format.ts";
import { Badge, Note, Panel, Selection } from "./parts.tsx";

/**
 * Keys each node by its id and a count, since a dynamic supervisor's children share an id, and a pid changes at
 * each restart.
 */
function keyed(nodes: TreeNode[], parent: string): [path: string, node: TreeNode][] {
  const counts = new Map<string, number>();
  return nodes.map((node) => {
    counts.set(node.id, (counts.get(node.id) ?? 0) + 1);
    return [`${parent}/${JSON.stringify(node.id)}${counts.get(node.id)}`, node];
  });
}

interface BranchProps {
  path: string;
  node: TreeNode;
  /** The one item that Tab stops at. */
  current: string;
  setCurrent(path: string): void;
}

function Branch({ path, node, current, setCurrent }: BranchProps) {
  const selection = useContext(Selection);
  const [isOpen, setOpen] = useState(true);
  const { id, pid, status, strategy, scheduler, restarts, children, omitted } = node;
  const hasChildren = children.length + omitted > 0;
  const select = () => pid && selection.select(pid);

  function onKeyDown(event: KeyboardEvent): void {
    const item = event.currentTarget as HTMLElement;
    if (event.target !== item || event.altKey || event.ctrlKey || event.metaKey) return;
    const items = [...(item.closest("[role=tree]")?.querySelectorAll<HTMLElement>("[role=treeitem]") ?? [])];
    const step = (by: number) => items[items.indexOf(item) + by]?.focus();
    const parent = item.parentElement?.closest<HTMLElement>("[role=treeitem]");
    const actions: Record<string, () => unknown> = {
      ArrowDown: () => step(1),
      ArrowUp: () => step(-1),
      ArrowRight: () => hasChildren && (isOpen ? step(1) : setOpen(true)),
      ArrowLeft: () => (hasChildren && isOpen ? setOpen(false) : parent?.focus()),
      Home: () => items[0].focus(),
      End: () => items.at(-1)?.focus(),
      Enter: select,
      " ": select,
    };
    if (!Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  }

  function onClick(event: MouseEvent): void {
    event.stopPropagation();
    if ((event.target as Element).matches(".twist")) setOpen(!isOpen);
    else select();
  }

  return (
    <div
      role="treeitem"
      tabIndex={path === current ? 0 : -1}
      aria-expanded={hasChildren ? isOpen : undefined}
      aria-selected={pid !== undefined && pid === selection.pid}
      onFocus={(event) => event.target === event.currentTarget && setCurrent(path)}
      onKeyDown={onKeyDown}
      onClick={onClick}
    >
      <div class="node">
        <span class={hasChildren ? "twist" : "leaf"} />
        <span class={`id ${node.type}`}>{id}</span>
        {strategy && <span class="muted">{strategy}</span>}
        <span class="facts">
          {restarts > 0 && (
            // The key replays its animation at each restart.
            <span key={restarts} class="restarts">
              {plural(restarts, "restart")}
            </span>
          )}
          <span class="thread">{scheduler === undefined ? node.node : threadName(scheduler)}</span>
          <Badge state={node.queued ? "queued" : status} />
        </span>
      </div>
      {hasChildren && isOpen && (
        // biome-ignore lint/a11y/useSemanticElements: a fieldset is for a form, not for the children in a tree
        <div role="group">
          {keyed(children, path).map(([key, child]) => (
            <Branch key={key} path={key} node={child} current={current} setCurrent={setCurrent} />
          ))}
          {omitted > 0 && <div class="more muted">and {whole(omitted)} more</div>}
        </div>
      )}
    </div>
  );
}

function pathsOf(nodes: TreeNode[], parent: string): string[] {
  return keyed(nodes, parent).flatMap(([path, node]) => [path, ...pathsOf(node.children, path)]);
}

export function Tree({ roots }: { roots: TreeNode[] }) {
  const [wanted, setCurrent] = useState("");
  const paths = pathsOf(roots, "");
  const current = paths.includes(wanted) ? wanted : paths[0];
  return (
    <Panel title="Supervision tree">
      {roots.length === 0 ? (
        <Note>No supervisor is running.</Note>
      ) : (
        <div role="tree" aria-label="Supervisors and their children">
          {keyed(roots, "").map(([path, node]) => (
            <Branch key={path} path={path} node={node} current={current} setCurrent={setCurrent} />
          ))}
        </div>
      )}
    </Panel>
  );
}
