// The array, its shadow and the sun. Points are [east, north, up], and the sky's radius is 1.

const SCENE = { width: 360, height: 232, radius: 152, horizon: 170 };
const VIEW_DOWN_DEG = 17;
const VIEW_FROM_SUN_DEG = 55; // so that the sun never hides the panel, whose face is seen
const POST = 0.36;
const PANEL = { halfWidth: 0.4, halfHeight: 0.29, columns: 4, rows: 3 };

const sin = (degrees) => Math.sin(degrees * Math.PI / 180);
const cos = (degrees) => Math.cos(degrees * Math.PI / 180);
const toward = (bearing, up) => [cos(up) * sin(bearing), cos(up) * cos(bearing), sin(up)];
const plus = (point, way, far) => point.map((each, i) => each + way[i] * far);
const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const cross = (a, b) => [1, 2, 0].map((i) => a[i] * b[(i + 1) % 3] - a[(i + 1) % 3] * b[i]);
const unit = (way) => way.map((each) => each / Math.hypot(...way));
const counting = (count) => [...Array(count).keys()];

function camera(bearing) {
  const right = toward(bearing - 90, 0);
  const up = toward(bearing + 180, 90 - VIEW_DOWN_DEG);
  const place = (point) => [
    SCENE.width / 2 + SCENE.radius * dot(point, right),
    SCENE.horizon - SCENE.radius * dot(point, up),
  ];
  const points = (list) => list.map((point) => place(point).join()).join(" ");
  return { place, points, back: toward(bearing, VIEW_DOWN_DEG) };
}

// The sun's way over the sky today, which is its circle about the pole.
function sunPath(sun, latitude) {
  const pole = toward(0, latitude);
  const noon = toward(180, 90 - latitude);
  const height = dot(sun, pole);
  const radius = Math.sqrt(1 - height * height);
  return counting(121).map((step) => {
    const hourDeg = 3 * step - 180;
    const centred = plus([-radius * sin(hourDeg), 0, 0], noon, radius * cos(hourDeg));
    return plus(centred, pole, height);
  }).filter((point) => point[2] >= 0);
}

// A function from places on the panel, from -1 to 1 each way, to points.
function panelSurface(normal, azimuth) {
  const turnsOnPost = ["az-el", "vertical"].includes(tracker.settings["mount.type"]);
  const firstAxis = toward(setting("mount.azimuth_deg"), -setting("mount.tilt_deg"));
  const across = turnsOnPost ? toward(azimuth + 90, 0) : unit(cross(normal, firstAxis));
  const along = cross(normal, across);
  return (x, y) =>
    plus(plus([0, 0, POST], across, x * PANEL.halfWidth), along, y * PANEL.halfHeight);
}

function drawGround(view) {
  const rim = counting(72).map((step) => toward(5 * step, 0));
  return [
    svg("polygon", { points: view.points(rim), fill: "#e4efdc", stroke: "#444" }),
    ...[..."NESW"].map((letter, quarter) => {
      const [x, y] = view.place(plus([0, 0, 0], toward(90 * quarter, 0), 1.14));
      return svg("text", { x, y: y + 5, "text-anchor": "middle" }, letter);
    }),
  ];
}

function drawArray(view, status, sun) {
  const known = status.tilt !== null;
  const normal = known ? toward(status.azimuth, 90 - status.tilt) : [0, 0, 1];
  const at = panelSurface(normal, status.azimuth ?? 180);
  const corners = [at(-1, -1), at(1, -1), at(1, 1), at(-1, 1)];
  const line = (ends, stroke, width) =>
    svg("polyline", { points: view.points(ends), stroke, "stroke-width": width });
  const inner = (count) => counting(count - 1).map((index) => 2 * (index + 1) / count - 1);
  const post = line([[0, 0, 0], [0, 0, POST]], "#222", 7);
  const showsFace = dot(normal, view.back) > 0;
  const fill = known ? (showsFace ? "#0b3d91" : "#aab") : "#fff";
  const panel = svg("polygon", {
    points: view.points(corners), fill, stroke: "#000", "stroke-width": 2,
    "stroke-dasharray": !known && "6 5",
  });
  const cells = [
    ...inner(PANEL.columns).map((x) => line([at(x, -1), at(x, 1)], "#9cf", 1)),
    ...inner(PANEL.rows).map((y) => line([at(-1, y), at(1, y)], "#9cf", 1)),
  ];
  const shadow = known && sun?.[2] > sin(20) && svg("polygon", {
    points: view.points(corners.map((corner) => plus(corner, sun, -corner[2] / sun[2]))),
    opacity: 0.22,
  });
  return showsFace ? [shadow, post, panel, ...cells] : [shadow, panel, post];
}

function drawSun(view, sun) {
  const [cx, cy] = view.place(sun);
  const ray = view.points([sun, [0, 0, POST]]);
  return [
    svg("polyline", { points: ray, stroke: "#ffb800", "stroke-width": 3 }),
    svg("circle", { cx, cy, r: 14, fill: "#ffb800", stroke: "#000", "stroke-width": 2 }),
  ];
}

function drawing(status, sunAngles) {
  const sun = sunAngles && toward(sunAngles.azimuth, sunAngles.elevation);
  const sunIsUp = sun?.[2] > 0;
  const bearing = sunIsUp ? Number(sunAngles.azimuth) : setting("mount.azimuth_deg");
  const view = camera(bearing + VIEW_FROM_SUN_DEG);
  const path = sun && svg("polyline", {
    points: view.points(sunPath(sun, setting("site.latitude"))),
    fill: "none", stroke: "#a66b00", "stroke-width": 2, "stroke-dasharray": "2 6",
  });
  const frame = {
    viewBox: `0 0 ${SCENE.width} ${SCENE.height}`, role: "img", "aria-label": "The array and the sun",
  };
  return svg("svg", frame,
    drawGround(view), path, drawArray(view, status, sun), sunIsUp && drawSun(view, sun));
}
