"use strict";

/** Without WebGL a surface cannot be drawn, so it becomes a contour map of the same values. */
function epiDrawable(figure) {
  const hasSurface = figure.data.some(trace => trace.type === "surface");
  if (!hasSurface || document.createElement("canvas").getContext("webgl")) return figure;
  const { scene = {}, ...layout } = figure.layout ?? {};
  return {
    data: figure.data.map(trace => trace.type === "surface" ? { ...trace, type: "contour", contours: { showlabels: true } } : trace),
    layout: { ...layout, xaxis: scene.xaxis, yaxis: scene.yaxis, margin: { l: 70, r: 24, t: 44, b: 52 } },
    config: figure.config,
  };
}

/** A chart as pixels, four bytes each. */
async function epiPicture(figure) {
  const [width, height, image] = [figure.layout?.width ?? 760, figure.layout?.height ?? 450, new Image()];
  image.src = await Plotly.toImage(epiDrawable(figure), { format: "png", width, height });
  await image.decode();
  const context = new OffscreenCanvas(width, height).getContext("2d");
  context.drawImage(image, 0, 0);
  const pixels = context.getImageData(0, 0, width, height).data;
  return { width, rgba: btoa(Array.from(pixels, value => String.fromCharCode(value)).join("")) };
}

for (const formula of document.querySelectorAll(".math")) {
  const tex = formula.textContent.trim().replace(/^\\[([]|\\[)\]]$/g, "");
  katex.render(tex, formula, { displayMode: formula.tagName === "DIV", throwOnError: false, strict: false });
}

for (const place of document.querySelectorAll(".chart")) {
  const figure = epiDrawable(JSON.parse(place.nextElementSibling.textContent));
  Plotly.newPlot(place, figure.data, figure.layout, { responsive: true, ...figure.config });
}
