// The script that the sandbox loads for C: the whole simulator, with checked memory. Emitted code can name nothing but
// what it is given here, and C's own names and strings reach it only as data.
import type { Executable, Probe } from "../../results/program.js";
import type { CheckedCode, Guest } from "../../sandbox/guest/guest.js";
import { meter } from "../../sandbox/guest/meter.js";
import { fixAsUintN } from "../../sandbox/guest/realm.js";
import type { Handler } from "../../simulator/model/calls.js";
import type { Binding, World } from "../../simulator/model/world.js";
import type { StandardContext } from "../../simulator/play/lone.js";
import { serve } from "../../simulator/simulate.js";
import type { SiteNote } from "../primitives.js";
import { describe } from "./describe.js";
import type { GlobalMaker } from "./globals.js";
import { forgetLocks } from "./locks.js";
import { calculate, forgetAddresses } from "./numbers.js";
import { Opaque } from "./opaque.js";
import { tested } from "./outside.js";
import { LoneContext } from "./lone-context.js";
import { idFromModel, List } from "./overlays.js";
import type { Word } from "./pointer.js";
import { PRIMITIVES } from "./primitives.js";
import { running } from "./running.js";
import { catchStrays, definite } from "./stray.js";
import { globals, resetSupport, SUPPORT } from "./support.js";

type Routine = (...args: Word[]) => Word;

/** What emitted code returns. */
interface Loaded {
  /** For each subject, a lone handler or the start of a filter. */
  entries: { run: Routine; isLone: boolean }[];
  globals: GlobalMaker[];
  makePacket: () => object;
  setup: Handler | undefined;
  hasGuessedTypes: boolean;
  /** JSON, which is read only if there is something to say. */
  notes: string;
}

let contexts = new Map<StandardContext, LoneContext>();

function bind(world: World): void {
  running.world = world;
  contexts = new Map();
  forgetAddresses();
  forgetLocks();
  resetSupport();
}

const BINDING: Binding = {
  View: List,
  bind,
  describe,
  describeBriefly: (value) => (value instanceof Opaque ? value.describe() : "an object"),
  partsOf: (value) => (value instanceof Opaque ? value.parts() : []),
  // Every use of memory names its own offset.
  standsFor: () => false,
};

function asLoneHandler(run: Routine): unknown {
  return (model: StandardContext, id: unknown): void => {
    const context = contexts.get(model) ?? new LoneContext(model);
    contexts.set(model, context);
    run(context, idFromModel(id));
  };
}

function load(executable: Executable, allow: (steps: number) => void): CheckedCode {
  const metered = meter(executable, allow);
  const { probe } = metered;
  const compile: (code: string) => (probe: Probe, hits: number[], given: object) => Loaded = globalThis.eval;
  const loaded = compile(executable.modules[0]!.code)(probe, probe.hits, { ...SUPPORT, ...PRIMITIVES });
  let notes: SiteNote[] | undefined;
  running.probe = probe;
  running.makePacket = loaded.makePacket;
  running.setup = loaded.setup ?? null;
  running.hasGuessedTypes = loaded.hasGuessedTypes;
  running.noteOn = (site) => {
    notes ??= JSON.parse(loaded.notes) as SiteNote[];
    return notes[site];
  };
  globals.makers = loaded.globals;
  probe.captured = loaded.entries.map(({ run, isLone }) =>
    isLone ? asLoneHandler(run) : () => definite(tested(run(), false)),
  );
  // C has no top level to run: its globals are made afresh as each scenario first uses them.
  const rewind = (): void => {
    probe.now = 0;
  };
  return { ...metered, load: rewind, rewind };
}

export function start(allow: (steps: number) => void): Guest {
  fixAsUintN();
  catchStrays((word, bytes) => calculate("add", word, bytes));
  return serve(BINDING, (executable) => load(executable, allow));
}
