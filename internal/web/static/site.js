// Loads the parts of a page that take a while, so that the rest needn't wait for them.

/** @param {HTMLElement} part */
async function load(part) {
  const fallback = [...part.childNodes];
  part.textContent = "Working it out…";
  try {
    const response = await fetch(`${part.dataset.load}&fragment=1`, { redirect: "error" });
    part.innerHTML = await response.text(); // the server's own, escaped there
  } catch {
    part.replaceChildren(...fallback);
  }
}

for (const part of document.querySelectorAll("[data-load]")) {
  if (part instanceof HTMLElement) void load(part);
}

export {};
