const MAX_ENTRIES = 500;

/** Remembers what was made of the latest patterns, since a column of them seldom holds many. */
export function memoized<T>(make: (key: string) => T): (key: string) => T {
  const made = new Map<string, T>();
  return (key) => {
    const value = made.get(key) ?? make(key);
    if (made.size >= MAX_ENTRIES) made.clear();
    made.set(key, value);
    return value;
  };
}
