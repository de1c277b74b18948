// Turns a chart's static image into a live one: hover for values, drag to zoom, double-click to reset, and click the
// legend to hide a series. Users' text only ever goes into textContent.
(holder, panels) => {
  const image = holder.querySelector("img");
  const bytes = Uint8Array.from(atob(image.src.split(",")[1]), (letter) => letter.charCodeAt(0));
  const svg = new DOMParser().parseFromString(new TextDecoder().decode(bytes), "image/svg+xml").documentElement;
  svg.style.cssText = "max-width:100%;height:auto;color:inherit;user-select:none";
  svg.querySelector("title").remove();
  svg.querySelector(".ground").remove();
  image.replaceWith(svg);
  holder.style.position = "relative";
  holder.classList.add("muskox-chart");
  holder.appendChild(document.createElement("style")).textContent =
    "body:is([data-jp-theme-light=false], .vscode-dark) .muskox-chart :is(path[data-mark], [data-key] path) { filter: brightness(1.4) }";
  const tip = holder.appendChild(document.createElement("div"));
  tip.className = "muskox-tip";
  tip.style.cssText = "position:absolute;display:none;pointer-events:none;white-space:pre;font:12px/1.4 sans-serif;" +
    "padding:4px 8px;border-radius:4px;background:#222e;color:#fff;border:1px solid #888;z-index:1";

  const add = (parent, tag, attributes) => {
    const element = parent.appendChild(document.createElementNS(svg.namespaceURI, tag));
    for (const name in attributes) element.setAttribute(name, attributes[name]);
    return element;
  };
  const number = (value) => value.toLocaleString("en", Math.abs(value) < 10 ? { maximumSignificantDigits: 4 } : { maximumFractionDigits: 2 });
  const time = (axis, value, parts) => new Date(value * 1000).toLocaleString("en-GB", { timeZone: axis.zone, ...parts });
  const DAY = { weekday: "short", day: "numeric", month: "short" };
  const CLOCK = { hour: "2-digit", minute: "2-digit" };
  const describe = (axis, value) => {
    if (axis.categories) return axis.categories[Math.round(value)];
    if (axis.zone) return time(axis, value, { ...DAY, year: "numeric", ...CLOCK, timeZoneName: "short" });
    return `${number(value)} ${axis.label}`;
  };

  const ticks = (axis) => {
    const [low, high] = axis.shown;
    const rough = Math.abs(high - low) / 7;
    const steps = axis.zone
      ? [0.25, 1, 3, 6, 12, 24, 48, 168, 336, 720, 2160, 8760].map((hours) => hours * 3600)
      : [1, 2, 5, 10].map((factor) => factor * 10 ** Math.floor(Math.log10(rough)));
    const step = steps.find((candidate) => candidate >= rough) ?? rough;
    const offset = axis.zone ? Date.parse(new Date(low * 1000).toLocaleString("sv", { timeZone: axis.zone }) + "Z") / 1000 - Math.floor(low) : 0;
    const parts = step < 86400 ? { ...DAY, ...CLOCK } : { day: "numeric", month: "short", year: "numeric" };
    const found = [];
    for (let i = Math.ceil((Math.min(low, high) + offset) / step); i * step - offset <= Math.max(low, high); i++) {
      const value = i * step - offset + 0;
      found.push([value, axis.zone ? time(axis, value, parts) : number(value)]);
    }
    return found;
  };

  panels.forEach((panel, index) => {
    const root = svg.querySelectorAll(".panel")[index];
    const { x, y, width, height, marks } = panel;
    const area = root.querySelector(".area");
    const firstTicks = root.querySelector(".ticks");
    const zoomedTicks = root.insertBefore(add(root, "g", {}), area);
    const cursor = add(root, "rect", { fill: "currentColor", opacity: 0.25, width: 0, height });
    const surface = add(root, "rect", { class: "surface", width, height, fill: "transparent", cursor: "crosshair" });
    const share = ([low, high], value) => (value - low) / (high - low);
    const toX = (value, range = x.shown) => width * share(range, value);
    const toY = (value, range = y.shown) => height * (1 - share(range, value));
    const fromX = (pixel) => x.shown[0] + (pixel / width) * (x.shown[1] - x.shown[0]);
    const fromY = (pixel) => y.shown[1] - (pixel / height) * (y.shown[1] - y.shown[0]);
    const where = (event) => {
      const point = new DOMPoint(event.clientX, event.clientY).matrixTransform(surface.getScreenCTM().inverse());
      return [Math.max(0, Math.min(width, point.x)), Math.max(0, Math.min(height, point.y))];
    };
    [x.shown, y.shown] = [x.range, y.range];

    marks.forEach((mark, at) => {
      mark.element = area.querySelector(`[data-mark="${at}"]`);
      mark.firstPath = mark.element.getAttribute("d");
      let position = 0;
      mark.x ??= mark.steps?.map((step) => (position += step));
      const key = root.querySelector(`[data-key="${at}"]`);
      key?.setAttribute("cursor", "pointer");
      key?.addEventListener("click", () => {
        mark.hidden = !mark.hidden;
        mark.element.style.display = mark.hidden ? "none" : "";
        key.style.opacity = mark.hidden ? 0.35 : 1;
      });
    });

    // The static path has one range for each pixel, so a zoom draws the finer values.
    const finePath = (mark) => {
      const runs = [[]];
      mark.y.forEach((value, i) => (value === null ? runs.push([]) : runs.at(-1).push(i)));
      const along = (run, values) => run.map((i) => `${toX(mark.x[i], x.range)} ${toY(values[i], y.range)}`).join("L");
      const shape = (run) => `M${along(run, mark.y)}` + (mark.top ? `L${along(run.toReversed(), mark.top)}Z` : "h0");
      return runs.filter((run) => run.length).map(shape).join("");
    };

    panel.zoom = (across, up = y.shown) => {
      [x.shown, y.shown] = [across, up];
      const zoomed = across !== x.range || up !== y.range;
      const [left, top] = [toX(across[0], x.range), toY(up[1], y.range)];
      area.setAttribute("viewBox", [left, top, toX(across[1], x.range) - left, toY(up[0], y.range) - top].join(" "));
      firstTicks.style.display = zoomed ? "none" : "";
      zoomedTicks.replaceChildren();
      marks.filter((mark) => mark.steps).forEach((mark) => mark.element.setAttribute("d", zoomed ? finePath(mark) : mark.firstPath));
      const grid = { stroke: "currentColor", opacity: 0.15 };
      for (const [value, label] of zoomed ? ticks(x) : []) {
        add(zoomedTicks, "path", { d: `M${toX(value)} 0v${height}`, ...grid });
        add(zoomedTicks, "text", { x: toX(value), y: height + 18, "text-anchor": "middle" }).textContent = label;
      }
      for (const [value, label] of zoomed ? ticks(y) : []) {
        add(zoomedTicks, "path", { d: `M0 ${toY(value)}h${width}`, ...grid });
        add(zoomedTicks, "text", { x: -8, y: toY(value) + 4, "text-anchor": "end" }).textContent = label;
      }
    };
    const linked = () => panels.filter((other) => other === panel || (x.zone && other.x.zone));

    const nearest = (values, distance) => values.reduce((best, _, i) => (distance(i) < distance(best) ? i : best), 0);
    const between = (edges, value) => edges.findIndex((edge, i) => (value - edge) * (value - edges[i + 1]) <= 0);
    const read = (mark, px, py) => {
      if (mark.boxes) {
        const hit = ([x0, x1, y0, y1]) => (y.categories ? between([y0, y1], fromY(py)) : between([x0, x1], fromX(px))) === 0;
        return mark.boxes.filter(hit).map((box) => box[4]);
      }
      if (mark.cells) {
        const [column, row] = [between(mark.x, fromX(px)), between(mark.y, fromY(py))];
        const value = mark.cells[row]?.[column];
        const span = (axis, edges, i) => (axis.categories ? axis.categories[Math.round(edges[i] + 0.5)] : `${number(edges[i])} to ${describe(axis, edges[i + 1])}`);
        const day = x.zone && time(x, fromX(px), { ...DAY, year: "numeric" });
        return value == null ? [] : [day || span(x, mark.x, column), span(y, mark.y, row), `${number(value)} ${mark.name}`];
      }
      if (!mark.x?.length) return [];
      if (!mark.steps) {
        const distance = (i) => Math.hypot(toX(mark.x[i]) - px, toY(mark.y[i]) - py);
        const i = nearest(mark.x, distance);
        return distance(i) > 20 ? [] : [mark.name, describe(x, mark.x[i]), describe(y, mark.y[i])];
      }
      const i = nearest(mark.x, (at) => Math.abs(mark.x[at] - fromX(px)));
      if (mark.y[i] === null) return [];
      const range = mark.top && (mark.stacked ? number(mark.top[i] - mark.y[i]) : `${number(mark.y[i])} to ${number(mark.top[i])}`);
      return [describe(x, mark.x[i]), `${mark.name}: ${range || number(mark.y[i])} ${y.label}`];
    };

    let start = null;
    const box = ([px, py]) => {
      const [x0, y0] = start ?? [px, py];
      const tall = Math.abs(py - y0) > 20;
      return { x: Math.min(x0, px), width: Math.max(1, Math.abs(px - x0)), y: tall ? Math.min(y0, py) : 0, height: tall ? Math.abs(py - y0) : height };
    };
    surface.onpointerdown = (event) => {
      if (event.button === 0 && !x.categories && !y.categories) {
        start = where(event);
        surface.setPointerCapture(event.pointerId);
      }
    };
    surface.onpointermove = (event) => {
      Object.entries(box(where(event))).forEach(([name, value]) => cursor.setAttribute(name, value));
      const lines = marks.filter((mark) => !mark.hidden).flatMap((mark) => read(mark, ...where(event)));
      tip.textContent = [...new Set(lines)].filter(Boolean).join("\n");
      tip.style.display = tip.textContent && !start ? "block" : "none";
      const frame = holder.getBoundingClientRect();
      const left = event.clientX - frame.left;
      tip.style.left = `${where(event)[0] > width / 2 ? left - tip.offsetWidth - 12 : left + 12}px`;
      tip.style.top = `${Math.max(0, Math.min(event.clientY - frame.top, frame.height - tip.offsetHeight))}px`;
    };
    surface.onpointerup = (event) => {
      const chosen = box(where(event));
      start = null;
      if (chosen.width > 5) {
        const across = [fromX(chosen.x), fromX(chosen.x + chosen.width)];
        const up = [fromY(chosen.y + chosen.height), fromY(chosen.y)];
        linked().forEach((other) => other.zoom(across, other === panel ? up : undefined));
      }
    };
    surface.onpointerleave = () => {
      tip.style.display = "none";
      cursor.setAttribute("width", 0);
    };
    surface.ondblclick = () => linked().forEach((other) => other.zoom(other.x.range, other.y.range));
  });
}
