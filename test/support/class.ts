// The sample class, and grading it through the real command.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { zipSync } from "fflate";
import { expect } from "vitest";
import { FIXTURES, project } from "./project.js";

const FOLDER = path.join(FIXTURES, "class");

/** `{ student: { file: bytes } }` */
export const CLASS = Object.fromEntries(
  readdirSync(FOLDER).map((student) => [
    student,
    Object.fromEntries(
      readdirSync(path.join(FOLDER, student)).map((file) => [file, readFileSync(path.join(FOLDER, student, file))]),
    ),
  ]),
);

export function zip(files) {
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(files).map(([name, content]) => [name, Buffer.from(content)]))),
  );
}

export function under(folder, files) {
  return Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));
}

/** @param download the files of a folder, or the bytes of a zip. */
export function grade(download, { args = [], files = {} } = {}) {
  const isZip = Buffer.isBuffer(download);
  const folder = project({ ...files, ...(isZip ? { "in.zip": download } : under("in", download)) });
  const outcome = folder.run("grade", isZip ? "in.zip" : "in", "--out", "out", ...args);
  expect(outcome.status, outcome.stderr).toBe(0);
  const { submissions } = JSON.parse(folder.read("out/grades.json"));
  const byName = Object.fromEntries(submissions.map((submission) => [submission.student, submission]));
  return {
    ...outcome,
    folder,
    submissions,
    byName,
    scores: Object.fromEntries(submissions.map(({ student, score }) => [student, score])),
  };
}
