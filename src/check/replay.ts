// Runs one scenario against a file: from a token, or from a queue that a test chooses.
import { configFinder } from "../config/config.js";
import { diskFiles, statOf } from "../files/store.js";
import { problemOf, simulationOf, tidyFindings } from "../findings/assemble.js";
import { SubjectFindings, toFinding } from "../findings/findings.js";
import { Locator } from "../findings/locate.js";
import type { Effects } from "../results/simulation.js";
import type { Replay } from "../results/types.js";
import { UsageError } from "../results/usage-error.js";
import { describeScenario } from "../simulator/scenario/describe.js";
import { cancel, send, type Scenario } from "../simulator/scenario/scenario.js";
import { decodeToken, encodeToken, TokenError } from "../simulator/scenario/token.js";
import type { ChosenIds } from "../simulator/task.js";
import { buildOf } from "./files.js";
import { languageOf, openSources } from "./languages.js";
import { absolute, namer } from "./names.js";
import type { HandlerRun, ReplayOptions, RunHandlerOptions } from "./options.js";
import { runPipeline } from "./pipeline.js";
import { triage } from "./run.js";

interface Request {
  scenario: Scenario;
  /** Warnings fail too. */
  strict: boolean;
  ids?: ChosenIds;
}

async function runScenario(
  given: string,
  { scenario, strict, ids }: Request,
  options: ReplayOptions,
): Promise<Replay & { effects?: Effects; isLone: boolean }> {
  const path = absolute(given, options);
  if (!statOf(path)?.isFile()) throw new UsageError(`${given} ${statOf(path) ? "is not a file" : "does not exist"}.`);
  const nameOf = namer(options);
  // Only a language that is built has any use for the config, so a broken one stops no other replay.
  const build =
    languageOf(path)?.isSelfContained === false
      ? buildOf(configFinder(options.config && absolute(options.config, options))(path), options)
      : undefined;
  const work = triage({ path, graph: openSources(diskFiles()), nameOf, settings: {}, suppressions: false, build });
  const base = {
    formatVersion: 1 as const,
    file: nameOf(path),
    token: encodeToken(scenario, strict),
    scenario: describeScenario(scenario, true),
    isLone: true,
  };
  const noHandler = new UsageError(
    `${given} has no handler${options.handler ? ` named ${options.handler}` : ""} to run.`,
  );
  if (!("unit" in work)) {
    if (!work.problem) throw noHandler;
    return { ...base, verdict: "error", findings: [], trace: [], problem: work.problem };
  }

  const { examination, simulations } = await runPipeline([work], { do: "replay", scenario, ids }, options)[0]!;
  const locator = new Locator(work.unit.sources, nameOf, work.language.spellings);
  const runs = examination.subjects.flatMap((subject, i) => {
    if (!simulations[i] || (options.handler && !subject.handlers.some(({ name }) => name === options.handler)))
      return [];
    const simulation = simulationOf(simulations[i]);
    const words = new SubjectFindings(subject, examination.program!.sites, locator);
    const findings = tidyFindings(words.merged([], simulation).findings);
    const isLone = subject.kind === "lone";
    const stop = simulation?.unknown?.words ?? simulation?.unstarted;
    const problem =
      simulations[i].problem ??
      (stop && findings.length === 0
        ? { kind: "setup" as const, message: `The scenario cannot be run to its end. ${stop}` }
        : undefined);
    const verdictOfFindings = findings.some(({ severity }) => strict || severity === "error") ? "fail" : "pass";
    const verdict = problem ? "error" : verdictOfFindings;
    const described = describeScenario(scenario, isLone, !simulation?.allocates);
    return [
      {
        ...base,
        scenario: described,
        verdict,
        findings,
        trace: words.trace(simulation?.trace ?? []),
        problem,
        effects: simulation?.effects,
        isLone,
      } as const,
    ];
  });
  const run = runs.find(({ verdict }) => verdict !== "pass") ?? runs[0];
  if (run) return run;
  if (!examination.problem && examination.subjects.some(({ unrunnable }) => unrunnable))
    throw new UsageError(`${given} cannot be run in the simulator. Checking it says why.`);
  if (!examination.problem) throw noHandler;
  const findings = tidyFindings(examination.faults.map((fault) => toFinding(fault, locator)));
  return { ...base, verdict: "error", findings, trace: [], problem: problemOf(examination, locator) };
}

export async function replayToken(file: string, token: string, options: ReplayOptions = {}): Promise<Replay> {
  let request: Request;
  try {
    request = decodeToken(token.trim());
  } catch (error) {
    if (!(error instanceof TokenError)) throw error;
    throw new UsageError(
      `"${token.slice(0, 80)}" is not a replay token: ${error.message}. Copy it from the "replay" line of a finding.`,
    );
  }
  const { effects, isLone, ...result } = await runScenario(file, request, options);
  return result;
}

export async function runOnQueue(file: string, options: RunHandlerOptions): Promise<HandlerRun> {
  const { queue, cancelId, irql = 0 } = options;
  const isId = (id: unknown): boolean => typeof id === "bigint" && BigInt.asUintN(64, id) === id;
  if (!isId(cancelId) || !queue.every((id) => id === null || isId(id)))
    throw new UsageError("A cancel ID must be a bigint of 64 bits at most, such as 7n.");
  if (![0, 1, 2].includes(irql)) throw new UsageError("irql must be PASSIVE_LEVEL, APC_LEVEL or DISPATCH_LEVEL.");
  const letterOf = (id: bigint | null): string => {
    if (id === null) return "n";
    return id === cancelId ? "m" : "o";
  };
  const ids = queue.map(letterOf).join("");
  const given = { cancel: cancelId.toString(), lists: queue.map((id) => id?.toString() ?? null) };
  const { effects, isLone, problem, findings, trace } = await runScenario(
    file,
    { scenario: [send(ids), cancel(irql)], strict: false, ids: given },
    options,
  );
  if (!isLone)
    throw new UsageError(
      `${file} is a whole filter, whose queue cannot be set from outside. Use replay() with a token.`,
    );
  if (problem || !effects)
    throw new UsageError(
      `${file} cannot be run: ${[problem?.message, findings[0]?.message].filter(Boolean).join(" ")}`,
    );
  return {
    completions: effects.completions.flatMap((chain, call) =>
      chain.map(({ list, status }) => ({ index: list, status, call })),
    ),
    forwards: effects.forwards.map((id) => (id === null ? null : BigInt(`0x${id}`))),
    remaining: effects.remaining,
    printed: effects.printed,
    findings,
    trace,
  };
}
