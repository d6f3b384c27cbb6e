export const STYLE = `
body { font: 14px/1.45 "Segoe UI", system-ui, sans-serif; color: #1b2530; margin: 32px auto; max-width: 1100px; padding: 0 20px; }
h1 { font-size: 24px; margin: 0; }
h2 { font-size: 17px; margin: 34px 0 4px; padding-bottom: 4px; border-bottom: 2px solid #1f3a56; break-after: avoid; }
h3 { font-size: 14px; margin: 18px 0 0; }
p { margin: 4px 0 8px; color: #52606d; }
.alert { background: #fdf0ef; border-left: 4px solid #b10e1c; color: #7c0a14; padding: 8px 12px; margin: 16px 0; }
.scroll { overflow-x: auto; }
table { border-collapse: collapse; width: 100%; font-size: 12.5px; font-variant-numeric: tabular-nums; }
th, td { padding: 4px 7px; text-align: left; border-bottom: 1px solid #e1e6eb; }
th { color: #52606d; font-weight: 600; vertical-align: bottom; }
td { white-space: nowrap; }
tr { break-inside: avoid; }
.number { text-align: right; }
.negative, .note, .error td { color: #b10e1c; }
.note td { white-space: normal; padding: 0 7px 5px 22px; font-size: 12px; }
.noted td { border-bottom: none; }
.sum td { font-weight: 700; background: #eef2f6; }
.urgent td { background: #fff5dc; }
.over td { color: #6b7785; }
svg { font-size: 11px; }
figure { margin: 0; break-inside: avoid; }
figure div { display: flex; flex-wrap: wrap; gap: 8px 36px; }
@page { size: A4 landscape; margin: 12mm; }
@media print {
  body { margin: 0; padding: 0; max-width: none; print-color-adjust: exact; }
  table { font-size: 10px; }
  .scroll { overflow: visible; }
  figure div { flex-wrap: nowrap; }
}
`;
