// What the user has chosen in a view, kept so that going back finds it as it was left.

const kept = new Map();

/** get() returns the choice under this key, and choose(change) alters it and calls onChange. */
export function keptChoice(key, atFirst, onChange) {
  const get = () => kept.get(key) ?? atFirst;
  const choose = (change) => {
    kept.set(key, { ...get(), ...change });
    onChange();
  };
  return { get, choose };
}
