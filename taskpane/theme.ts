// The pane's colours are CSS variables, chosen by a data-theme attribute on the page.

export const THEME_CHANGED = "basketweave-theme";

export function applyTheme(isDark: boolean): void {
  const theme = isDark ? "dark" : "light";
  if (document.documentElement.dataset.theme === theme) return;
  document.documentElement.dataset.theme = theme;
  window.dispatchEvent(new Event(THEME_CHANGED));
}

/** Whether a colour such as "#262626" needs light text. */
export function isDarkColor(color: string): boolean {
  const [red, green, blue] = (color.match(/[0-9a-f]{2}/gi) ?? []).map((pair) => parseInt(pair, 16));
  return 0.299 * red + 0.587 * green + 0.114 * blue < 128;
}
