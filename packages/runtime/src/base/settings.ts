/** Takes crash reports and warnings; pino and `console` fit. */
export interface Logger {
  /** Something went wrong, and the runtime has dealt with it. */
  warn(details: object, message: string): void;
  /** A process crashed, or an error had nowhere else to go. */
  error(details: object, message: string): void;
}

/** The runtime's settings, for `configure`. */
export interface Config {
  /** How many schedulers, and how many threads for tasks. Default: HORNBEAM_SCHEDULERS, else the CPUs available. 0 runs everything on this thread. */
  schedulers?: number;
  /** How long a process may block its scheduler after being told to die. Default 1000. */
  killGrace?: number;
  /** Modules that every new thread imports first: URLs, absolute paths, or paths and packages seen from the working directory. */
  preload?: readonly string[];
  /** Default: standard error. `false` silences it. */
  logger?: Logger | false;
  /** The most processes alive at once, over all threads. Default 2,000,000. */
  maxProcesses?: number;
  /** How long a thread may take to import a definition's module. Default 30,000. */
  loadTimeout?: number;
  /**
   * Heap and stack limits for each thread that the runtime starts, as for a `Worker`. With a limit on the old
   * generation, the young one defaults to 24 MB.
   */
  resourceLimits?: {
    maxOldGenerationSizeMb?: number;
    maxYoungGenerationSizeMb?: number;
    codeRangeSizeMb?: number;
    stackSizeMb?: number;
  };
  /** A thread for tasks is replaced, between tasks and with none failed, after this many tasks or past this heap. */
  recycle?: { afterTasks?: number; aboveHeapMb?: number };
}

/** The part of the configuration that every thread has. */
export type Settings = Required<
  Pick<Config, "killGrace" | "preload" | "maxProcesses" | "loadTimeout" | "recycle">
> & {
  /** No report is wanted, so none need be written or sent. */
  silent: boolean;
};

export const DEFAULT_SETTINGS: Readonly<Settings> = {
  killGrace: 1000,
  preload: [],
  maxProcesses: 2_000_000,
  loadTimeout: 30_000,
  recycle: {},
  silent: false,
};

export const settings: Settings = { ...DEFAULT_SETTINGS };

/** What `configure` was given. Only the host has it, since a logger cannot cross threads. */
export let config: Config = {};

export function setConfig(next: Config): void {
  config = next;
}
