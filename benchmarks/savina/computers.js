// The Savina programs whose time goes to computing. savina.exs has the same programs for the BEAM.
import { defineProcess, send, spawn } from "hornbeam";
import { sumOf } from "./talkers.js";

const url = import.meta.url;

const stage = defineProcess(url, "stage", async (self, { owner, first }) => {
  const primes = [first];
  let next;
  for (;;) {
    const n = await self.receive();
    if (n.count !== undefined) return send(next ?? owner, { count: n.count + primes.length });
    if (primes.some((prime) => n % prime === 0)) continue;
    if (primes.length < 1000) primes.push(n);
    else if (next === undefined) next = spawn(stage, { owner, first: n });
    else send(next, n);
  }
});

/** Counts the primes below 100,000 with a pipeline, in which each stage keeps 1,000 and then starts the next. */
export async function sieve(self) {
  const first = spawn(stage, { owner: self.pid, first: 2 });
  for (let n = 3; n < 100_000; n += 2) send(first, n);
  send(first, { count: 0 });
  return (await self.receive()).count;
}

const SIZE = 12;
/** A worker solves a board that has this many queens, and only extends one that has fewer. */
const SOLVED_FROM = 4;

function isSafe(queens, column) {
  for (let row = 0, away = queens.length; away > 0; row++, away--)
    if (queens[row] === column || Math.abs(queens[row] - column) === away) return false;
  return true;
}

function extensionsOf(queens) {
  const boards = [];
  for (let column = 0; column < SIZE; column++) if (isSafe(queens, column)) boards.push([...queens, column]);
  return boards;
}

function solutionsFrom(queens) {
  if (queens.length === SIZE) return 1;
  let solutions = 0;
  for (let column = 0; column < SIZE; column++) {
    if (!isSafe(queens, column)) continue;
    queens.push(column);
    solutions += solutionsFrom(queens);
    queens.pop();
  }
  return solutions;
}

const solver = defineProcess(url, "solver", async (self, owner) => {
  for (;;) {
    const queens = await self.receive();
    send(owner, queens.length < SOLVED_FROM ? extensionsOf(queens) : solutionsFrom(queens));
  }
});

/** Counts the ways to place 12 queens, giving boards to 20 workers in turn. */
export async function queens(self) {
  const workers = Array.from({ length: 20 }, () => spawn(solver, self.pid, { link: self }));
  let [sent, solutions] = [0, 0];
  send(workers[sent++], []);
  for (let answered = 0; answered < sent; answered++) {
    const answer = await self.receive();
    if (typeof answer === "number") solutions += answer;
    else for (const board of answer) send(workers[sent++ % 20], board);
  }
  return solutions;
}

/** For each strip, so about 10,000,000 in all. */
const PIECES = 333_333;
const curve = (x) => (Math.sqrt(1 + Math.exp(Math.sqrt(2 * x))) * Math.sin(x * x * x - 1)) / (x + 1);

const strip = defineProcess(url, "strip", (_self, { owner, left, width }) => {
  const step = width / PIECES;
  let area = 0;
  for (let n = 0; n < PIECES; n++)
    area += ((curve(left + n * step) + curve(left + (n + 1) * step)) * step) / 2;
  send(owner, area);
});

/** The area under a curve from 1 to 5, in millionths, by the trapezoid rule, with a new process for each of 30 strips. */
export async function trapezoid(self) {
  for (let n = 0; n < 30; n++) spawn(strip, { owner: self.pid, left: 1 + (n * 4) / 30, width: 4 / 30 });
  return Math.round((await sumOf(30, self)) * 1e6);
}
