import { seededOrder } from "../base/simulator.ts";
import { type Key, type Reading, Store } from "./store.ts";

/** The store in a simulation that has a seed, which may let a read miss a write that another thread was just making. */
export class SimulatedStore extends Store {
  override get(key: Key): unknown {
    return this.#read(key)?.[0];
  }

  override has(key: Key): boolean {
    return this.#read(key) !== undefined;
  }

  override set(key: Key, value: unknown, ttl: number | undefined, replaces: boolean): boolean {
    this.#noteWrite(key);
    return super.set(key, value, ttl, replaces);
  }

  override increment(key: Key, by: number, ttl: number | undefined): number {
    this.#noteWrite(key);
    return super.increment(key, by, ttl);
  }

  override delete(key: Key): boolean {
    this.#noteWrite(key);
    return super.delete(key);
  }

  override swap(key: Key, reading: Reading, value: unknown, ttl: number | undefined): boolean {
    this.#noteWrite(key);
    return super.swap(key, reading, value, ttl);
  }

  override count(): { size: number; bytes: number } {
    seededOrder?.noteAccess();
    return super.count();
  }

  override nextUsedBucket(index: number): number {
    seededOrder?.noteAccess();
    return super.nextUsedBucket(index);
  }

  #read(key: Key): [unknown] | undefined {
    const entry = this.#entry(key);
    return seededOrder === undefined ? entry : seededOrder.read(this.#nameOf(key), entry);
  }

  #noteWrite(key: Key): void {
    seededOrder?.noteWrite(this.#nameOf(key), this.#entry(key));
  }

  #entry(key: Key): [unknown] | undefined {
    return super.has(key) ? [super.get(key)] : undefined;
  }

  #nameOf(key: Key): string {
    return `${typeof key === "string" ? JSON.stringify(key) : key} in table ${JSON.stringify(this.region.plan.name)}`;
  }
}
