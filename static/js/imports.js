// Refuse an oversized file before it is sent, show an upload's progress, and keep a preview true to its options.

document.addEventListener("change", ({ target }) => {
  if (target.matches("input[type=file][data-limit]")) {
    const tooLarge = target.files[0]?.size > Number(target.dataset.limit);
    target.setCustomValidity(tooLarge ? target.dataset.tooLarge : "");
    if (tooLarge) target.reportValidity();
  } else if (target.matches("[data-select-all]")) {
    for (const box of target.form.querySelectorAll("[name=held]")) box.checked = target.checked;
  }
});

function onUpload(type, handle) {
  document.addEventListener(type, (event) => {
    if (event.target.id === "upload") handle(event.target, event.detail);
  });
}

function showUpload(form, { sending, failed }) {
  form.querySelector("[data-uploading]").hidden = !sending;
  form.querySelector("[data-upload-failed]").hidden = !failed;
}

onUpload("htmx:beforeRequest", (form) => showUpload(form, { sending: true, failed: false }));
onUpload("htmx:xhr:progress", (form, { loaded, total }) => {
  if (total) form.querySelector("progress").value = loaded / total;
});
onUpload("htmx:afterRequest", (form, { xhr }) => {
  if (xhr.status !== 200) showUpload(form, { sending: false, failed: true });
});

const options = document.querySelector("[data-options]");
if (options) {
  const compare = () => {
    const changed = [...options.elements].some(
      (input) => input.checked !== input.defaultChecked || (input.type === "text" && input.value !== input.defaultValue),
    );
    options.querySelector("[data-stale]").hidden = !changed;
    document.querySelector("[name=fingerprint]").form.querySelector("button").disabled = changed;
  };
  options.addEventListener("input", compare);
  window.addEventListener("pageshow", compare);
}
