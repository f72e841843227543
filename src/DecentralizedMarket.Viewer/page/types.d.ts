// What ViewerJson.cs and FrameBuilder.cs write. A participant is a number: players, arms, the platform, the clock.

interface OptionKey {
  name: string;
  kind: "number" | "count" | "word" | "arm" | "arms" | "players";
  meaning: string;
  isRequired: boolean;
  words: string[];
}

interface DeviationKind {
  name: string;
  options: OptionKey[];
}

interface Setup {
  title: string;
  description: string;
  protocol: string;
  players: string[];
  arms: string[];
  hasPlatform: boolean;
  horizon: number;
  run: number;
  leaps: boolean;
  round: number;
  regret: "optimal" | "pessimal";
  savedCommand: string;
  recordedDigest?: string;
  playerDeviations: DeviationKind[];
  armDeviations: DeviationKind[];
}

interface Monitor {
  name: string;
  verdict: "holds" | "violated" | "undecided";
  round?: number;
  what?: string;
}

interface Overview {
  done: boolean;
  played: number;
  lastRound: number;
  reached?: number;
  partsAt?: number;
  unfiredEdits: number;
  failure?: string;
  stop?: { round: number; recommendation: number[]; isStable: boolean };
  digest?: string;
  regret: { round: number; regret: number }[];
  marks: Record<string, number[]>;
  monitors: Monitor[];
}

interface Truth {
  means: number[][];
  optimal: number[];
  pessimal: number[];
  arms: { capacity: number; tiers?: number[][]; means?: number[]; isResponsive: boolean }[];
}

interface Message {
  round: number;
  step: number;
  pass: number;
  name: string;
  kind: string;
  from: number;
  to: number[];
  fate: string;
  sent: number;
  accepted?: boolean;
  text: string;
}

interface LocalState {
  facts: [string, string][];
  counts?: number[];
  means?: number[];
  width?: number;
}

interface Frame {
  round: number;
  previous: number;
  since: number;
  stable: boolean;
  proposals: number[];
  matching: number[];
  regret: number[];
  /** A player and an arm, by their own numbers, for each pair. */
  blocking: number[];
  away: number[];
  messages: Message[];
  omitted: number;
  notes: { who: number; text: string }[];
  states: Record<number, LocalState | undefined>;
}

interface Recording {
  setup: Setup;
  overview: Overview;
  frames: Frame[];
  truths: Record<number, Truth>;
  marks: Record<string, number[]>;
}

interface Edit {
  action: string;
  round: number;
  who: number;
  rounds?: number;
  kind?: string;
  to?: number;
  pass?: number;
  options?: Record<string, string | number | number[]>;
}

/** A run as it stands at the page's round. */
interface Pane {
  run: number;
  overview: Overview;
  frame: Frame;
  before?: Frame;
  truth: Truth;
}

interface Source {
  /** The rounds of a recording. A server has them all, and takes edits. */
  window?: [number, number];
  setup(): Promise<Setup>;
  overview(run: number): Promise<Overview>;
  frame(run: number, round: number, signal: AbortSignal): Promise<Frame>;
  truth(run: number, since: number): Promise<Truth>;
  jump(run: number, mark: string, round: number, direction: number): Promise<number | undefined>;
}
