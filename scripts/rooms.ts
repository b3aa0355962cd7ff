// What each room may import. The linter holds the code to this, and docs/architecture.md explains it.

/** Everything may import these. */
const GROUND = ["src/results", "src/shim", "src/assets.ts", "src/version.ts"];
const SCENARIO = "src/simulator/scenario";
const LOG = "src/simulator/log";
const MODEL = "src/simulator/model";
const DIAGNOSIS = "src/simulator/diagnosis";
const TRACE = "src/simulator/trace";
const PLAY = "src/simulator/play";
const TASK = "src/simulator/task.ts";
const SANDBOX = ["src/sandbox/guest/guest.ts", "src/sandbox/guest/inspect.ts"];
/** A language's guest lies inside the sandbox, between the checked code and the model. */
const FOR_GUESTS = [MODEL, `${PLAY}/lone.ts`, "src/simulator/simulate.ts", "src/sandbox/guest"];
/** The ways into the pipeline, for the rooms that show its results. */
const CHECKING = ["run", "files", "now", "replay", "fix", "options", "languages", "names", "blocking"].map(
  (name) => `src/check/${name}.ts`,
);

const MAY_IMPORT: Record<string, string[]> = {
  "src/files": [],
  "src/config": ["src/files", "rules"],
  "src/paths": [],
  "src/typescript": ["src/files", "src/paths", "rules"],
  "src/c": ["src/files", "src/paths", "rules"],
  rules: [],
  [SCENARIO]: [],
  [LOG]: [SCENARIO],
  [MODEL]: [SCENARIO, LOG, ...SANDBOX],
  [DIAGNOSIS]: [SCENARIO, LOG],
  [TRACE]: [SCENARIO, LOG, DIAGNOSIS],
  [PLAY]: [SCENARIO, LOG, MODEL, DIAGNOSIS, ...SANDBOX],
  "src/simulator/search": [SCENARIO, LOG, MODEL, DIAGNOSIS, TRACE, PLAY, TASK],
  "src/simulator": ["src/sandbox/guest"],
  "src/typescript/guest": FOR_GUESTS,
  "src/c/guest": [
    ...FOR_GUESTS,
    ...["layout", "primitives", "ir/arithmetic", "ir/form"].map((name) => `src/c/${name}.ts`),
  ],
  "src/sandbox": [],
  "src/findings": ["src/config", "rules"],
  "src/check": [
    ...["src/files", "src/config", "src/findings", "rules", "src/typescript/index.ts", "src/c/index.ts"],
    ...["src/sandbox/sandbox.ts", "src/sandbox/image.ts", SCENARIO, TASK],
  ],
  "src/report": ["rules"],
  "src/grade": [...CHECKING, "src/files", "src/config", "src/report", "rules"],
  "src/lsp": [...CHECKING, "src/files", "src/report", "rules"],
  "src/eslint": [...CHECKING, "src/files", "src/report", "rules"],
  "src/cli": [...CHECKING, "src/files", "src/config", "src/report", "src/grade", "src/lsp", "rules"],
};

export interface Zone {
  target: string | string[];
  from: string[];
  except: string[];
  message: string;
}

function zone(room: string, allowed: string[]): Zone {
  const glob = (name: string): string => (name.endsWith(".ts") ? name : `${name}/**`);
  // A front end and its guest are rooms apart, though they share a folder.
  const hasGuest = `${room}/guest` in MAY_IMPORT;
  return {
    target: hasGuest ? [`${room}/*.ts`, `${room}/!(guest)/**`] : glob(room),
    from: ["src/**", "rules/**"],
    except: [room, ...allowed].map((name) => `**/${glob(name)}`),
    message: `${room} may not know of this: see scripts/rooms.ts.`,
  };
}

export const ZONES: Zone[] = [
  zone("src/shim", []),
  zone("src/results", ["src/shim"]),
  ...Object.entries(MAY_IMPORT).map(([room, allowed]) => zone(room, [...GROUND, ...allowed])),
];

/** An interpreter's parts call each other, as the language's own constructs hold each other. */
export const INTERPRETER: string[] = [
  "assignments",
  "chains",
  "classes",
  "expressions",
  "functions",
  "literals",
  "loops",
  "namespaces",
  "patterns",
  "statements",
].map((name) => `src/typescript/analysis/interpreter/${name}.ts`);
