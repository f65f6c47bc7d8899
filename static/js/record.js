import { isTyping } from "./site.js";

document.addEventListener("keydown", (event) => {
  if (event.key === "e" && !isTyping(event) && !event.ctrlKey && !event.metaKey && !event.altKey) {
    document.getElementById("edit")?.click();
  }
});
