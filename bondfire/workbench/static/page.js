// What the whole page does by itself.

// The cookie holds the token from now on, so it need not be seen or copied with the address.
const address = new URL(location);
if (address.searchParams.has("token")) {
  address.searchParams.delete("token");
  history.replaceState(null, "", address);
}

// Undo goes by saved edits. Text that is still being typed keeps the browser's own.
addEventListener("keydown", (event) => {
  const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
  const action = key === "z" && !event.shiftKey ? "undo" : key === "y" || key === "z" ? "redo" : null;
  if (!action || document.querySelector(".dirty, .dialog")) return;
  event.preventDefault();
  document.querySelector(`:not(.hidden) > button[data-key=${action}]`)?.click();
});

// A file that misses its target must not replace the page.
for (const name of ["dragover", "drop"]) addEventListener(name, (event) => event.preventDefault());

// A page from the browser's history would show numbers that nothing keeps up to date.
addEventListener("pageshow", (event) => event.persisted && location.reload());

// NiceGUI replaces an element whole, so Vue need not watch each of its values: a chart has thousands.
addEventListener("load", () => {
  if (typeof mounted_app === "object") mounted_app.elements = Vue.shallowReactive(Vue.toRaw(mounted_app.elements));
});
