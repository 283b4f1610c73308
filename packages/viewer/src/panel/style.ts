export const STYLE = `
:host { display: block; height: 100%; container-type: inline-size; }
* { box-sizing: border-box; }
[hidden] { display: none !important; }
.viewer {
  display: grid; grid-template: minmax(0, 1fr) auto / minmax(0, 1fr) 276px; height: 100%;
  font: 13px/1.4 system-ui, sans-serif; color: #1d2433; background: #fff; accent-color: #2563eb;
  font-variant-numeric: tabular-nums;
}
main { position: relative; overflow: hidden; background: linear-gradient(#fdfdfe, #e9edf3); }
canvas { position: absolute; top: 44px; left: 0; width: calc(100% - 112px); height: calc(100% - 44px); cursor: crosshair; }
h1 { position: absolute; inset: 14px 18px auto; margin: 0; font-size: 15px; font-weight: 600; overflow: hidden; white-space: nowrap; text-overflow: ellipsis; }
.legend { position: absolute; right: 10px; bottom: 18px; width: 104px; display: grid; gap: 6px; font-size: 12px; overflow-wrap: anywhere; }
.legend b { font-size: 11px; }
.legend b span { font-weight: 400; }
.ramp { display: flex; gap: 8px; height: 190px; }
.ramp i { width: 14px; margin: 8px 0; border-radius: 3px; }
.ramp div { display: flex; flex-direction: column; justify-content: space-between; }
.status i { display: inline-block; width: 12px; height: 12px; margin-right: 8px; border-radius: 3px; }
.value { position: absolute; padding: 3px 8px; border-radius: 5px; color: #fff; background: #1d2433e6; pointer-events: none; }
.notice { position: absolute; inset: 40% 15% auto; text-align: center; color: #667085; }
aside { grid-area: 1 / 2 / 3; overflow-y: auto; border-left: 1px solid #dfe3ea; }
section { display: grid; gap: 7px; padding: 11px 16px; border-bottom: 1px solid #eef0f4; }
h2 { margin: 0; font-size: 11px; font-weight: 600; letter-spacing: 0.06em; text-transform: uppercase; color: #667085; }
.row, label, footer { display: flex; align-items: center; gap: 7px; min-width: 0; }
.parts { display: flex; flex-wrap: wrap; gap: 3px 14px; max-height: 110px; overflow-y: auto; }
select, button, input[type="number"] { min-width: 0; padding: 4px 8px; font: inherit; color: inherit; background: #fff; border: 1px solid #cdd3dd; border-radius: 6px; }
select:first-child, input[type="range"] { flex: 1; min-width: 0; }
input[type="number"] { width: 84px; }
input[type="checkbox"] { margin: 0; }
button { cursor: pointer; }
button:hover { background: #f1f4f9; }
footer { gap: 12px; padding: 9px 16px; border-top: 1px solid #dfe3ea; }
footer button { width: 62px; }
footer output { min-width: 150px; text-align: right; }
svg { display: block; font-size: 10px; fill: #667085; }
.axes { fill: none; stroke: #cdd3dd; }
.curve { fill: none; stroke: #2563eb; stroke-width: 1.4; stroke-linejoin: round; }
circle { fill: #ea580c; }
@container (max-width: 620px) {
  .viewer { grid-template: minmax(0, 3fr) auto minmax(0, 2fr) / minmax(0, 1fr); }
  aside { grid-area: 3 / 1; }
}`;
