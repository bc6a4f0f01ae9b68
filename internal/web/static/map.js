// Draws the map that the server describes in #drawing (see map.go).

/**
 * @typedef {[number, number]} Point y, then x
 * @typedef {{points: Point[], kind: keyof typeof lineStyles, colour?: number}} Line
 * @typedef {{at: Point, kind: keyof typeof pinSizes, title: string, text?: string, colour?: number}} Mark
 * @typedef {{planar: boolean, pick: boolean, tiles: {url: string, credit: string}, lines: Line[], marks: Mark[], grids?: Record<string, string>}} Drawing
 * @typedef {{lat?: number, lon?: number, x?: number, y?: number, marginal_cost: string, relief: string}} Cell
 * @typedef {{currency: string, cell_width: number, cell_height: number, cells: Cell[]}} Grid
 */

const lineStyles = {
  faint: { color: "#5f918c", weight: 1, opacity: 0.55 },
  faintPlan: { color: "#2563a8", weight: 1.5, opacity: 0.7, dashArray: "3 4" },
  boldPlan: { color: "#2563a8", weight: 3, dashArray: "6 6" },
  driven: { color: "#14655f", weight: 3 },
  cheapest: { color: "#b3541e", weight: 2, dashArray: "5 6" },
  planned: { weight: 2.5, opacity: 0.85 },
};
const pinSizes = { depot: 14, stop: 20, own: 12, prospect: 24, dot: 9, unserved: 22 };
// Beyond this many, dots for the stops hide the routes and slow the page.
const mostDots = 4000;

/**
 * Leaflet takes a string as HTML, and users' text must stay text.
 * @param {string} text
 */
function plain(text) {
  const span = document.createElement("span");
  span.textContent = text;
  return span;
}

/**
 * The style sheet has the routes' colours, which their pins and the legend share.
 * @param {number | undefined} colour
 */
function routeColour(colour) {
  return colour ? { color: getComputedStyle(document.documentElement).getPropertyValue(`--route-${colour}`) } : {};
}

/** @param {Drawing} drawing */
function draw(drawing) {
  const map = L.map("map", {
    preferCanvas: true,
    scrollWheelZoom: false,
    zoomSnap: 0.25,
    attributionControl: false,
    ...(drawing.planar && { crs: L.CRS.Simple, minZoom: -20 }),
  });
  if (!drawing.planar) {
    L.control.scale({ imperial: false }).addTo(map);
    if (drawing.tiles.url) {
      L.tileLayer(drawing.tiles.url, { opacity: 0.7 }).addTo(map);
      L.control.attribution({ prefix: false }).addAttribution(plain(drawing.tiles.credit).innerHTML).addTo(map);
    }
  }
  const points = drawing.lines.flatMap((line) => line.points);
  const bounds = L.latLngBounds([...points, ...drawing.marks.map((mark) => mark.at)]);
  map.fitBounds(bounds, { padding: [18, 18], maxZoom: 15 });

  for (const line of drawing.lines) {
    L.polyline(line.points, { ...lineStyles[line.kind], ...routeColour(line.colour), interactive: false }).addTo(map);
  }
  for (const point of drawing.pick && points.length <= mostDots ? points : []) {
    L.circleMarker(point, { radius: 2, stroke: false, fillColor: "#14655f", fillOpacity: 0.8, interactive: false }).addTo(map);
  }
  for (const mark of drawing.marks) {
    const size = pinSizes[mark.kind];
    const className = mark.colour ? `pin ${mark.kind} route colour-${mark.colour}` : `pin ${mark.kind}`;
    const zIndexOffset = ["prospect", "unserved"].includes(mark.kind) ? 1000 : 0;
    const icon = L.divIcon({ className, html: plain(mark.text ?? ""), iconSize: [size, size] });
    L.marker(mark.at, { icon, keyboard: false, zIndexOffset }).bindTooltip(plain(mark.title)).addTo(map);
  }
  return map;
}

/**
 * Makes a click, or Enter at the map's centre, put the prospect there.
 * @param {L.Map} map
 * @param {HTMLFormElement} form
 */
function pickOn(map, form) {
  /** @param {L.LatLng} at */
  const place = (at) => {
    for (const [name, value] of Object.entries({ lat: at.lat, lon: at.wrap().lng, y: at.lat, x: at.lng })) {
      const input = form.elements.namedItem(name);
      if (input instanceof HTMLInputElement) input.value = value.toFixed(5);
    }
    form.requestSubmit();
  };
  map.on("click", (event) => place(event.latlng));
  map.on("keydown", ({ originalEvent }) => {
    if (originalEvent.key === "Enter" && originalEvent.target === map.getContainer()) place(map.getCenter());
  });
}

/**
 * Draws each cell as a square that is larger and darker the cheaper it is, by rank.
 * @param {Grid} grid
 * @param {L.LayerGroup} layer
 * @returns {string} the range of costs
 */
function drawGrid(grid, layer) {
  const cells = grid.cells.toSorted((a, b) => Number(a.marginal_cost) - Number(b.marginal_cost));
  cells.forEach((cell, rank) => {
    const cheapness = 1 - rank / cells.length;
    const [y, x, half] = [cell.lat ?? cell.y ?? 0, cell.lon ?? cell.x ?? 0, 0.12 + 0.38 * cheapness];
    const [dy, dx] = [half * grid.cell_height, half * grid.cell_width];
    L.rectangle([[y - dy, x - dx], [y + dy, x + dx]], { stroke: false, fillColor: "#2563a8", fillOpacity: 0.12 + 0.5 * cheapness ** 2 })
      .bindTooltip(plain(`About ${cell.marginal_cost} ${grid.currency} a visit; neighbours save about ${cell.relief}`))
      .addTo(layer);
  });
  return `A visit adds from ${cells[0].marginal_cost} to ${cells[cells.length - 1].marginal_cost} ${grid.currency}.`;
}

/**
 * @param {L.Map} map
 * @param {string[]} urls a grid for each depot
 */
function offerGrids(map, urls) {
  const [toggle, legend, range] = ["show-grid", "grid-legend", "grid-range"].map((id) => document.getElementById(id));
  if (!(toggle instanceof HTMLInputElement) || !legend || !range) return;
  const layer = L.layerGroup();
  let asked = false;
  toggle.addEventListener("change", async () => {
    legend.hidden = !toggle.checked;
    if (toggle.checked) layer.addTo(map);
    else layer.remove();
    if (asked) return;
    asked = true;
    range.textContent = "Working it out…";
    try {
      const ranges = [];
      for (const url of urls) ranges.push(drawGrid(await (await fetch(url)).json(), layer));
      range.textContent = ranges.join(" ");
    } catch {
      asked = false;
      layer.clearLayers();
      range.textContent = "The grid couldn't be worked out; its CSV link says why.";
    }
  });
}

const described = document.getElementById("drawing")?.textContent;
if (described) {
  /** @type {Drawing} */
  const drawing = JSON.parse(described);
  const map = draw(drawing);
  const form = document.getElementById("scenario");
  if (drawing.pick && form instanceof HTMLFormElement) pickOn(map, form);
  offerGrids(map, Object.values(drawing.grids ?? {}));
}

export {};
