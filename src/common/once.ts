/** Makes something when it is first wanted, and keeps it. If that throws, the next call tries again. */
export function once<Made>(make: () => Made): () => Made {
  let made: Made | undefined;
  return () => (made ??= make());
}
