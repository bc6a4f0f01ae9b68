// Loads the parts of a page that take a while, so that the rest needn't wait for them.

/** @param {HTMLElement} part */
async function load(part) {
  const fallback = [...part.childNodes];
  if (!("quietly" in part.dataset)) part.textContent = "Working it out…";
  try {
    const url = new URL(part.dataset.load ?? "", location.href);
    url.searchParams.set("fragment", "1");
    const response = await fetch(url, { redirect: "error" });
    part.innerHTML = (await response.text()).trim(); // the server's own, escaped there
  } catch {
    part.replaceChildren(...fallback);
  }
}

for (const part of document.querySelectorAll("[data-load]")) {
  if (part instanceof HTMLElement) void load(part);
}

export {};
