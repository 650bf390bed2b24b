/** Roughly, in bytes. */
const sizeOf = (key: string, result: unknown): number => 2 * (key.length + JSON.stringify(result).length) + 200;

/** Keeps the most recently used results, within a bound on memory. */
export class ResultCache {
  private readonly entries = new Map<string, { result: unknown; size: number }>();
  private used = 0;

  constructor(private readonly capacity: number) {}

  get(key: string): unknown {
    const entry = this.entries.get(key);
    if (!entry) return undefined;
    this.entries.delete(key);
    this.entries.set(key, entry);
    return entry.result;
  }

  set(key: string, result: unknown): void {
    const size = sizeOf(key, result);
    if (size > this.capacity || this.entries.has(key)) return;
    this.entries.set(key, { result, size });
    this.used += size;
    for (const [oldest, entry] of this.entries) {
      if (this.used <= this.capacity) break;
      this.entries.delete(oldest);
      this.used -= entry.size;
    }
  }
}
