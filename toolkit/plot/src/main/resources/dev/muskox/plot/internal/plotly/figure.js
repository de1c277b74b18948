// Replaces a figure's static image by Plotly's own drawing. One output brings Plotly along, gzipped, and the others find
// it in the page. The browser's database keeps a copy for a page that is reloaded after that output has gone.
(name, figure, version, packed) => {
  const stored = (mode, use) => new Promise((resolve, reject) => {
    const opening = indexedDB.open("muskox", 1);
    opening.onupgradeneeded = () => opening.result.createObjectStore("plotly");
    opening.onerror = reject;
    opening.onsuccess = () => {
      const request = use(opening.result.transaction("plotly", mode).objectStore("plotly"));
      request.onsuccess = () => resolve(request.result);
      request.onerror = reject;
      opening.result.close();
    };
  }).catch(() => undefined);

  const unpack = async (text) => {
    const letters = atob(text);
    const bytes = new Uint8Array(letters.length).map((_, i) => letters.charCodeAt(i));
    const source = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
    // As a module of its own, so that it troubles neither RequireJS nor another Plotly in the page.
    const module = { exports: {} };
    new Function("module", "exports", "define", source)(module, module.exports);
    return module.exports;
  };

  const page = (window.muskoxPlotly ??= {})[version] ??= { drawn: 0 };
  if (!page.library) {
    page.library = new Promise((resolve) => (page.offer = resolve)).then(unpack);
    if (!packed) stored("readonly", (store) => store.get(version)).then((text) => text && page.offer(text));
  }
  if (packed) {
    page.offer(packed);
    stored("readwrite", (store) => store.put(packed, version));
  }

  document.querySelectorAll(`.${name}:not([data-taken])`).forEach(async (holder) => {
    holder.dataset.taken = "";
    const image = holder.querySelector("img");
    const note = document.createElement("p");
    const say = (text) => (holder.appendChild(note).textContent = text);
    const waiting = setTimeout(say, 5000, "This is the static image, since the output that brought Plotly is gone " +
      "or not yet shown. To bring it again, restart the kernel and show a figure.");
    const drawing = document.createElement("div");
    try {
      const Plotly = await page.library.finally(() => clearTimeout(waiting));
      drawing.id = `${name}-${page.drawn++}`;
      drawing.className = "muskox-plotly";
      holder.appendChild(drawing);
      // Plotly writes into what it is given, and two outputs may share this figure.
      const { data, layout, config } = structuredClone(figure);
      await Plotly.newPlot(drawing, data, layout, config);
      image.remove();
      note.remove();
      new Function("Plotly", "target", figure.handlers.replaceAll("muskox_figure_id", drawing.id))(Plotly, drawing);
    } catch (problem) {
      if (holder.contains(image)) drawing.remove();
      say(`Plotly failed on this figure: ${problem.message}`);
    }
  });
}
