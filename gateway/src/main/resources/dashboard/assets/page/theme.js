// Light or dark: the system's choice until the user makes one.

const KEY = 'nearmiss.theme';
const system = matchMedia('(prefers-color-scheme: dark)');

export function startTheme(button) {
  const current = () => localStorage.getItem(KEY) ?? (system.matches ? 'dark' : 'light');
  const other = () => (current() === 'dark' ? 'light' : 'dark');
  const apply = () => {
    document.documentElement.dataset.theme = current();
    button.textContent = other() === 'dark' ? 'Dark theme' : 'Light theme';
    dispatchEvent(new Event('themechange'));
  };
  button.onclick = () => {
    localStorage.setItem(KEY, other());
    apply();
  };
  system.addEventListener('change', apply);
  apply();
}

/** One of the style sheet's colours, for drawing on a canvas. */
export function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}
