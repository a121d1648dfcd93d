"""The style sheet. Every rule is under `.gapcheck`, so that it leaves a notebook's own alone."""

PAGE = """
body { margin: 0; background: #fdfdfb; color: #1c2128; }
main { max-width: 62rem; margin: 0 auto; padding: 2.5rem 1.25rem 4rem; }
main:has(th:nth-child(7)) { max-width: 84rem; }
@media (prefers-color-scheme: dark) { body { background: #15181d; color: #e2e5e9; } }
"""

CONTENT = """
.gapcheck { font: 16px/1.55 system-ui, "Segoe UI", Helvetica, Arial, sans-serif;
  overflow-wrap: anywhere; }
.gapcheck h1, .gapcheck h2, .gapcheck h3 { font-family: Charter, Georgia, serif; line-height: 1.2; }
.gapcheck h1 { font-size: clamp(1.6rem, 5vw, 2.3rem); margin: 0 0 1.2rem; }
.gapcheck h2 { font-size: 1.45rem; margin: 2.8rem 0 1rem; padding-bottom: .35rem;
  border-bottom: 1px solid #8885; }
.gapcheck h3 { font-size: 1.15rem; margin: 2rem 0 .6rem; }
.gapcheck nav { display: flex; flex-wrap: wrap; gap: .3rem 1.3rem; margin-bottom: 1.6rem; }
.gapcheck a { color: inherit; text-decoration-color: #3d85c6; text-underline-offset: .25em; }
.gapcheck p { max-width: 48rem; margin: .8rem 0; white-space: pre-line; }
.gapcheck pre { font: .85rem/1.5 ui-monospace, Menlo, Consolas, monospace; padding: .7rem 1rem;
  background: #8881; border-left: 3px solid #8886; white-space: pre-wrap; }
.gapcheck sup, .gapcheck sub { line-height: 0; white-space: nowrap; }
.gapcheck details, .gapcheck ul { max-width: 48rem; margin: .5rem 0; padding: 0; }
.gapcheck li { margin-left: 1.1rem; }
.gapcheck summary { cursor: pointer; list-style-position: outside; margin-left: 1.1rem; }
.gapcheck details > :not(summary) { margin: .4rem 0 .4rem 1.1rem; font-size: .88rem; }
.gapcheck .scroll { overflow-x: auto; margin: 1.2rem 0; }
.gapcheck table { border-collapse: collapse; font-size: .92rem; table-layout: auto;
  font-variant-numeric: tabular-nums; }
.gapcheck caption { text-align: left; font-weight: 600; padding-bottom: .4rem; }
.gapcheck th, .gapcheck td { text-align: left; vertical-align: baseline; overflow-wrap: normal;
  padding: .45rem 1.2rem .45rem 0; border-bottom: 1px solid #8884; white-space: pre-line; }
.gapcheck th { border-bottom: 2px solid #8889; }
.gapcheck .short { white-space: pre; }
.gapcheck .long { overflow-wrap: anywhere; min-width: 12rem; }
.gapcheck .number { text-align: right; }
.gapcheck .verdict { padding: .1rem .55rem; border-radius: 1rem; font-size: .85rem;
  font-weight: 600; white-space: nowrap; }
.gapcheck .good { background: #d9f0df; color: #14532d; }
.gapcheck .checked { background: #dbeafb; color: #17416f; }
.gapcheck .assumed { background: #e8e8ea; color: #3f434a; }
.gapcheck .open { background: #fdeec5; color: #6b4700; }
.gapcheck .bad { background: #b42318; color: #fff; }
.gapcheck figure { margin: 1.5rem 0; }
.gapcheck figure .scroll { margin: 0; }
.gapcheck img { display: block; max-width: 100%; height: auto; background: #fff;
  border-radius: 6px; }
.gapcheck img.wide { min-width: 44rem; }
.gapcheck figcaption { font-size: .9rem; opacity: .8; margin-top: .5rem; max-width: 48rem; }
@media (max-width: 40rem) {
  .gapcheck .prose thead { display: none; }
  .gapcheck .prose, .gapcheck .prose caption, .gapcheck .prose tbody { display: block; }
  .gapcheck .prose tr { display: block; padding: .6rem 0; border-bottom: 1px solid #8884; }
  .gapcheck .prose td { display: block; border: 0; padding: .1rem 0; text-align: left;
    min-width: 0; white-space: pre-line; overflow-wrap: anywhere; }
  .gapcheck .prose td:empty { display: none; }
  .gapcheck .prose td:first-child { font-weight: 600; }
  .gapcheck .prose td + td::before { content: attr(data-label) " "; opacity: .65; }
  .gapcheck .prose td.long:nth-child(2):last-child::before,
  .gapcheck .prose td:has(.verdict)::before { content: none; }
  .gapcheck .prose td:has(.verdict), .gapcheck .prose td:first-child:has(+ td .verdict) {
    display: inline-block; margin-right: .6rem; }
}
@media print {
  .gapcheck nav { display: none; }
  .gapcheck figure, .gapcheck tr { break-inside: avoid; }
  .gapcheck img.wide { min-width: 0; }
}
"""
