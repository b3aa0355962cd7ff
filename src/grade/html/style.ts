export const STYLE = `
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #1c2230; --soft: #596273; --line: #dde1e8;
  --accent: #2456c9; --good: #14713d; --good-bg: #e1f4e8; --bad: #b3261e; --bad-bg: #fdeae8; --warn: #7d5200; --warn-bg: #fdf1d3;
  --now: #e3ecff; --keyword: #7a32b5; --string: #14713d; --number: #9a4a00; }
@media (prefers-color-scheme: dark) { :root { --page: #12151c; --card: #1b202a; --ink: #e6e9ef; --soft: #a0a9ba; --line: #333b4a;
  --accent: #8fb2ff; --good: #74d69c; --good-bg: #173424; --bad: #ff9a92; --bad-bg: #40201f; --warn: #f0c567; --warn-bg: #3a2f12;
  --now: #23345a; --keyword: #cf9fff; --string: #74d69c; --number: #ffb877; } }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
body { margin: 0; background: var(--page); color: var(--ink); font: 16px/1.5 system-ui, "Segoe UI", sans-serif; overflow-wrap: anywhere; }
main { max-width: 70rem; margin: 0 auto; padding: 1.5rem 1rem 3rem; }
h1 { margin: 0; font-size: 1.8rem; line-height: 1.2; }
h2 { margin: 0 0 .75rem; font-size: 1.1rem; }
h3 { margin: 0; font-size: 1rem; }
p { margin: .4rem 0; }
a { color: var(--accent); }
:focus-visible { outline: 3px solid var(--accent); outline-offset: 2px; }
code, .code, .steps { font-family: ui-monospace, "Cascadia Mono", Consolas, monospace; font-size: .84rem; }
header { display: flex; flex-wrap: wrap; gap: .5rem 2rem; justify-content: space-between; align-items: end; }
section { min-width: 0; margin-top: 1rem; padding: 1rem; background: var(--card); border: 1px solid var(--line); border-radius: .6rem; }
.soft { color: var(--soft); }
.override { margin-top: .35rem; padding-left: .6rem; border-left: 3px solid currentColor; font-weight: 400; overflow-wrap: anywhere; }
.small { font-size: .85rem; }
.big { font-size: 1.8rem; font-weight: 700; line-height: 1.2; }
.figures { display: flex; flex-wrap: wrap; gap: .5rem 1.75rem; margin: 0; }
.figures dd { margin: 0; }
.pair { display: grid; gap: 0 1rem; grid-template-columns: repeat(auto-fit, minmax(min(100%, 24rem), 1fr)); }
.badge { padding: .05rem .55rem; border-radius: 1rem; font-size: .8rem; font-weight: 600; white-space: nowrap; }
.pass { color: var(--good); background: var(--good-bg); }
.fail, .error { color: var(--bad); background: var(--bad-bg); }
.warning, .skipped { color: var(--warn); background: var(--warn-bg); }
.scroll { overflow-x: auto; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: .4rem .6rem; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
tbody tr:last-child > * { border-bottom: 0; }
tbody th { font-weight: 500; }
#class th, #class td { overflow-wrap: normal; }
#class tbody th { min-width: 8rem; max-width: 16rem; overflow-wrap: anywhere; }
#class td:last-child { min-width: 14rem; font-size: .85rem; overflow-wrap: anywhere; }
.number { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.lost { color: var(--bad); font-weight: 600; }
.earned { color: var(--good); font-weight: 600; }
button, input, select { font: inherit; color: inherit; }
input, select, .controls button { max-width: 100%; min-height: 2.5rem; padding: .3rem .8rem; background: var(--card); border: 1px solid var(--soft); border-radius: .4rem; }
button { cursor: pointer; }
button[aria-disabled=true] { opacity: .45; cursor: default; }
th button { padding: 0; border: 0; background: none; font-weight: 600; font-size: .85rem; white-space: nowrap; }
th[aria-sort=ascending] button::after { content: " ▲"; }
th[aria-sort=descending] button::after { content: " ▼"; }
.controls { display: flex; flex-wrap: wrap; gap: .5rem; align-items: center; margin: .5rem 0; }
svg text { fill: var(--ink); font-size: 13px; text-anchor: middle; }
.histogram { width: 100%; max-height: 15rem; }
.histogram rect { fill: var(--accent); }
.histogram .tick { fill: var(--soft); font-size: 12px; }
.code { border: 1px solid var(--line); border-radius: .4rem; padding: .3rem 0; }
.row { display: flex; }
.row > b { flex: none; width: 3rem; padding-right: .7rem; text-align: right; color: var(--soft); font-weight: 400; user-select: none; }
.row > span { min-width: 0; white-space: pre-wrap; }
.row:target { background: var(--now); }
mark { background: var(--bad-bg); color: inherit; text-decoration: underline wavy var(--bad); text-underline-offset: 3px; }
.k { color: var(--keyword); } .s { color: var(--string); } .n { color: var(--number); } .c { color: var(--soft); font-style: italic; }
.inline { margin: .25rem .5rem .4rem 3rem; padding: .3rem .6rem; border-left: 3px solid; border-radius: .2rem; font: .9rem/1.4 system-ui, sans-serif; word-break: normal; }
.inline a { color: inherit; }
.details { display: grid; grid-template-columns: max-content 1fr; gap: .2rem 1rem; margin: .75rem 0; }
.details dt { color: var(--soft); } .details dt::first-letter { text-transform: uppercase; }
.details dd { margin: 0; }
.stage { min-width: 0; }
.stage .code { min-height: 3.3rem; margin: .5rem 0; background: var(--now); }
.stage .row:empty::before { content: "This step is not in your code."; padding: 0 .6rem; color: var(--soft); }
.queue { width: 100%; height: 8.5rem; }
.queue rect { fill: var(--card); stroke: var(--ink); stroke-width: 1.5; }
.queue .match { fill: var(--warn-bg); stroke: var(--warn); stroke-width: 2.5; }
.queue .gone { fill: var(--bad-bg); stroke: var(--bad); stroke-dasharray: 4 3; }
.queue path { fill: none; stroke: var(--soft); stroke-width: 1.5; }
.steps { position: relative; max-height: 19rem; margin: .5rem 0; padding: .3rem .3rem .3rem 3rem; overflow-y: auto; border: 1px solid var(--line); border-radius: .4rem; }
.steps li { padding: .1rem .3rem; border-radius: .2rem; cursor: pointer; }
.steps li[aria-current] { background: var(--now); }
.steps .ndis { color: var(--accent); } .steps .print { color: var(--keyword); } .steps .fault { color: var(--bad); font-weight: 700; }
@media (max-width: 32rem) { .details { display: block; } .details dd { margin-bottom: .4rem; } .inline { margin-left: .5rem; } .row > b { width: 2.2rem; } .code { font-size: .72rem; word-break: break-all; } section { padding: .75rem; } }
`;
