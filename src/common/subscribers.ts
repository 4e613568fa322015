/** A set of callbacks. `add` returns the call that takes one away again. */
export class Subscribers<Value = void> {
  private readonly callbacks = new Set<(value: Value) => void>();

  get size(): number {
    return this.callbacks.size;
  }

  add(callback: (value: Value) => void): () => void {
    this.callbacks.add(callback);
    return () => void this.callbacks.delete(callback);
  }

  tell(value: Value): void {
    for (const callback of this.callbacks) callback(value);
  }
}
