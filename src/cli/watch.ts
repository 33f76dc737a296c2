import { setTimeout as sleep } from 'node:timers/promises';
import { isUrl } from '../load/download/inputs.js';
import { printReports, runJob, say, tryToPlan, type Report, type Settings } from './build.js';
import { EXIT } from './report.js';
import { Snapshot } from './snapshot.js';
import { configPathOf, type Job, type Request } from './targets.js';

const POLL_MS = 200;

/** A failed target is tried again unasked, since what it lacks may be a file that no run has seen. */
const RETRY_MS = 1000;
const DOWNLOAD_RETRY_MS = 60_000;
/** The wait before that, in lengths of the failed run. */
const RETRY_FACTOR = 20;

class WatchedJob {
  private readonly job: Job;
  private readonly settings: Settings;
  private snapshot: Snapshot | undefined;
  private failure: { diagnostics: string; retryAt: number } | undefined;

  constructor(job: Job, settings: Settings) {
    this.job = job;
    this.settings = settings;
  }

  /** Generates where that is due. Returns a report where there is something new to say. */
  async poll(): Promise<Report | undefined> {
    const hasChanged = this.snapshot?.hasChanged ?? true;
    if (!hasChanged && Date.now() < (this.failure?.retryAt ?? Infinity)) return undefined;

    const snapshot = new Snapshot(this.job.options.inputs);
    const known = this.snapshot?.files ?? [];
    const startedAt = Date.now();
    const report = await runJob(this.job, this.settings, (files) => snapshot.add(files));
    this.snapshot = snapshot;
    const earlier = this.failure?.diagnostics;
    this.failure = undefined;
    if (report.exitCode === EXIT.done) return report;

    // A failed run stops short of files that still matter.
    snapshot.add([...known, ...report.diagnostics.map(({ file }) => file)]);
    const diagnostics = JSON.stringify(report.diagnostics);
    const shortest = this.job.options.inputs.some(isUrl) ? DOWNLOAD_RETRY_MS : RETRY_MS;
    this.failure = { diagnostics, retryAt: Date.now() + Math.max(shortest, RETRY_FACTOR * (Date.now() - startedAt)) };
    return hasChanged || diagnostics !== earlier ? report : undefined;
  }
}

/** Generates a target whenever a file that it read changes, and all when the config does, until it is interrupted. */
export async function watch(request: Request, settings: Settings): Promise<number> {
  const configPath = configPathOf(request);
  let config: Snapshot | undefined;
  let jobs: WatchedJob[] = [];
  for (;;) {
    const reports: (Report | undefined)[] = [];
    if (config?.hasChanged ?? true) {
      config = new Snapshot();
      if (configPath !== undefined) config.add([configPath]);
      const plan = tryToPlan(request);
      jobs = Array.isArray(plan) ? plan.map((job) => new WatchedJob(job, settings)) : [];
      if (!Array.isArray(plan)) reports.push(plan);
      // Without a config, nothing that could be saved would mend the command line.
      if (!Array.isArray(plan) && configPath === undefined) {
        printReports([plan], settings);
        return plan.exitCode;
      }
    }
    for (const job of jobs) reports.push(await job.poll());
    const news = reports.filter((report) => report !== undefined);
    if (news.length > 0) {
      printReports(news, settings);
      say('Watching for changes.', settings);
    }
    await sleep(POLL_MS);
  }
}
