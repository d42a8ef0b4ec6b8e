export const STYLES = `
:root {
  color-scheme: light dark;
  --page: light-dark(#f6f5f1, #151917);
  --card: light-dark(#fff, #1f2522);
  --ink: light-dark(#1b2420, #eef2ef);
  --muted: light-dark(#59635e, #a9b4ae);
  --rule: light-dark(#dcdcd4, #39423d);
  --accent: light-dark(#14604a, #7ddbb8);
  --tint: light-dark(#e9f4ef, #1d372e);
  --alert: light-dark(#8f2318, #ffb9b0);
  --alert-tint: light-dark(#fdeeeb, #3d211e);
}
* { box-sizing: border-box; margin: 0; }
body {
  background: var(--page);
  color: var(--ink);
  font: 0.875rem/1.4 system-ui, sans-serif;
  overflow-wrap: anywhere;
}
header {
  padding: 0.5rem 1rem;
  background: #1b2420;
  color: #eef2ef;
  font-size: 0.8125rem;
  text-align: center;
}
header strong {
  margin-right: 0.4rem;
  padding: 0.15rem 0.45rem;
  border-radius: 0.25rem;
  background: #d9f27e;
  color: #1b2420;
}
main { display: grid; gap: 0.75rem; max-width: 31.25rem; margin: auto; padding: 1rem 1.25rem 0; }
h1 { font-size: 1.25rem; letter-spacing: -0.01em; }
a { color: var(--accent); font-weight: 600; }
small, dt, .muted { color: var(--muted); }
small { display: block; font-size: 0.75rem; }
:focus-visible { outline: 2px solid var(--accent); outline-offset: 2px; }

.card { padding: 0.75rem 1rem; border: 1px solid var(--rule); border-radius: 0.75rem; background: var(--card); }
.notice { display: grid; gap: 0.75rem; margin-top: 2rem; padding: 1.5rem; }
[role='alert'] { padding: 0.6rem 1rem; border-radius: 0.5rem; background: var(--alert-tint); color: var(--alert); }

table { width: 100%; border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: 0.1rem 0; font-weight: inherit; text-align: left; vertical-align: baseline; }
td { padding-left: 1rem; text-align: right; white-space: nowrap; }
tbody tr:last-child > * { padding-bottom: 0.4rem; }
tfoot { font-size: 1.125rem; font-weight: 650; }
tbody + tfoot tr > * { padding-top: 0.4rem; border-top: 1px solid var(--rule); }
dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.1rem 0.75rem; font-size: 0.8125rem; }

form { display: contents; }
fieldset { display: grid; grid-template-columns: repeat(auto-fit, minmax(10rem, 1fr)); gap: 0.5rem; padding: 0; border: 0; }
legend { padding: 0 0 0.4rem; font-weight: 600; }
label {
  display: flex;
  gap: 0.6rem;
  align-items: center;
  padding: 0.4rem 0.75rem;
  border: 1px solid var(--rule);
  border-radius: 0.5rem;
  background: var(--card);
  cursor: pointer;
}
label:has(:checked) { border-color: var(--accent); background: var(--tint); }
input { flex: none; width: 1rem; height: 1rem; accent-color: var(--accent); }
.address { grid-template-columns: repeat(6, 1fr); }
.field { display: grid; grid-column: span 2; gap: 0.1rem; padding: 0; border: 0; background: none; color: var(--muted); font-size: 0.75rem; }
.field:nth-of-type(-n + 2) { grid-column: span 3; }
.field input { width: 100%; height: 2.25rem; padding: 0 0.5rem; border: 1px solid var(--muted); border-radius: 0.5rem; background: var(--card); color: var(--ink); font: 1rem system-ui, sans-serif; }

/* Stays in view under a long order. */
.actions { position: sticky; bottom: 0; display: flex; flex-wrap: wrap; gap: 0.5rem; padding: 0.5rem 0 1rem; background: var(--page); }
html { scroll-padding-bottom: 8rem; }
button {
  flex: 1 1 10rem;
  min-height: 2.75rem;
  border: 1px solid var(--muted);
  border-radius: 0.5rem;
  background: none;
  color: inherit;
  font: 600 0.9375rem system-ui, sans-serif;
  cursor: pointer;
}
button[value='approve'] { border-color: var(--accent); background: var(--accent); color: var(--card); }
button:hover { opacity: 0.88; }
`;
