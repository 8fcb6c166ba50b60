// The wind against its limits, and the last day.

const CHART = { width: 360, left: 34, right: 354, height: 70, gap: 30 };
const LIMIT_SHARE = 0.8; // of a wind scale, at which the limit stands
const HOUR_S = 3600;

function windGauge(label, reading, limit) {
  const speed = Number(reading);
  const width = Math.min(speed / limit * LIMIT_SHARE, 1) * CHART.width || 0;
  const shown = isNaN(speed) ? "no reading" : `${speed.toFixed(1)} m/s`;
  return html("div", {},
    pair(`${label}, stows at ${limit}`, shown),
    svg("svg", { viewBox: `0 0 ${CHART.width} 22` },
      svg("rect", { y: 4, width: CHART.width, height: 14, fill: "#ddd" }),
      svg("rect", { y: 4, width, height: 14, fill: speed < limit ? "#0b3d91" : "#b00020" }),
      svg("rect", { x: LIMIT_SHARE * CHART.width - 2, width: 4, height: 22, fill: "#b00020" })));
}

function windGauges(sensors) {
  if (!("wind_gust_m_s" in sensors)) return paragraph("This tracker has no anemometer.");
  return [
    windGauge("Gust", sensors.wind_gust_m_s, setting("wind.gust_m_s")),
    windGauge("Mean", sensors.wind_mean_m_s, setting("wind.mean_m_s")),
  ];
}

// One of the chart's strips. `samples` are pairs of x and a value.
function strip(index, title, samples, mark, markColour) {
  const bottom = (index + 1) * (CHART.height + CHART.gap);
  const top = Math.max(mark, ...samples.map(([, value]) => value));
  const y = (value) => bottom - CHART.height * value / top;
  const level = (value, stroke) => [
    svg("line", { x1: CHART.left, x2: CHART.right, y1: y(value), y2: y(value), stroke }),
    svg("text", { x: CHART.left - 6, y: y(value) + 5, "text-anchor": "end" }, String(value)),
  ];
  const points = samples.map(([x, value]) => `${x},${y(value)}`).join(" ");
  return [
    svg("text", { x: CHART.left, y: bottom - CHART.height - 7 }, title),
    ...level(0, "#444"), ...level(mark, markColour),
    svg("polyline", { points, fill: "none", stroke: "#0b3d91", "stroke-width": 3 }),
  ];
}

// `rows` are the age in seconds, the tilt and the gust.
function historyChart(rows, now) {
  if (rows.length < 2) return [];
  const spanS = Math.max(rows[0][0], HOUR_S);
  const x = (ageS) => CHART.right - (CHART.right - CHART.left) * ageS / spanS;
  const column = (index) => rows.map((values) => [x(values[0]), values[index]])
    .filter(([, value]) => !isNaN(value));
  const strips = [strip(0, "Tilt, degrees", column(1), 90, "#aaa")];
  if ("wind_gust_m_s" in tracker.sensors) {
    const limit = setting("wind.gust_m_s");
    strips.push(strip(1, "Highest gust and its limit, m/s", column(2), limit, "#b00020"));
  }
  const y = strips.length * (CHART.height + CHART.gap) + 20;
  const times = [[spanS, "start"], [spanS / 2, "middle"], [0, "end"]].map(([ageS, anchor]) => {
    const label = now ? clockTime(new Date(now - 1000 * ageS)) : `${duration(ageS)} ago`;
    return svg("text", { x: x(ageS), y, "text-anchor": anchor }, label);
  });
  const frame = { viewBox: `0 0 ${CHART.width} ${y + 6}`, role: "img", "aria-label": "The last day" };
  return svg("svg", frame, ...strips, times);
}
