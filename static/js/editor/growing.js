// Inputs grow with their text by CSS's `field-sizing`. This does the same for browsers that lack it.

import { onEdited, sheet } from "./sheet.js";

function fit(inputs) {
  const ruler = document.createElement("canvas").getContext("2d");
  const widths = inputs.map((input) => {
    const { fontWeight, fontSize, fontFamily } = getComputedStyle(input);
    ruler.font = `${fontWeight} ${fontSize} ${fontFamily}`;
    return Math.ceil(ruler.measureText(input.value).width) + 14;
  });
  inputs.forEach((input, index) => Object.assign(input.style, { width: `${widths[index]}px`, height: "auto" }));
  const heights = inputs.map((input) => input.scrollHeight);
  inputs.forEach((input, index) => (input.style.height = `${heights[index]}px`));
}

if (!CSS.supports("field-sizing", "content")) {
  const SELECTOR = ".subfields .value";
  const fitAll = () => fit([...sheet.querySelectorAll(SELECTOR)]);
  onEdited((typedIn) => (typedIn?.matches(SELECTOR) ? fit([typedIn]) : fitAll()));
  addEventListener("resize", fitAll);
  fitAll();
}
