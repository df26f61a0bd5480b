// Photos go up one at a time, each with its progress, so a dropped link loses one at most.
"use strict";

function prepare(form) {
  const list = document.getElementById("chosen");
  const problem = document.getElementById("upload-problem");
  const button = form.querySelector(".actions button");
  const chosen = [];
  const ids = [];

  function tell(text) {
    problem.textContent = text;
    problem.hidden = !text;
  }

  function add(file) {
    if (chosen.length + ids.length >= form.dataset.mostFiles) return tell(`At most ${form.dataset.mostFiles} files go at once.`);
    if (file.size > form.dataset.mostBytes) return tell(`${file.name} is larger than ${form.dataset.mostBytes / 1e6} MB.`);
    const row = list.appendChild(document.createElement("li"));
    const [name, state, remove, bar] = ["b", "span", "button", "progress"].map((tag) => row.appendChild(document.createElement(tag)));
    const item = { file, state, remove, bar };
    name.textContent = file.name;
    state.textContent = `${Math.ceil(file.size / 1000).toLocaleString("en")} kB`;
    Object.assign(remove, { type: "button", className: "link", textContent: "Remove" });
    remove.onclick = () => { chosen.splice(chosen.indexOf(item), 1); row.remove(); };
    Object.assign(bar, { value: 0, ariaLabel: `Upload of ${file.name}` });
    chosen.push(item);
  }

  // Resolves to the server's answer: `ids`, or an `error`.
  function send({ file, state, bar }) {
    const body = new FormData(form);
    body.set("photos", file);
    const request = new XMLHttpRequest();
    request.open("POST", form.action);
    request.setRequestHeader("Accept", "application/json");
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => {
      bar.value = loaded / total;
      state.textContent = `Uploading, ${Math.round(100 * bar.value)}%`;
    };
    return new Promise((resolve) => {
      request.onload = () => resolve(request.response ?? { error: "The server did not take it. Try again, or reload the page." });
      request.onerror = () => resolve({ error: "The connection broke. Try again." });
      request.send(body);
    });
  }

  form.addEventListener("change", ({ target }) => {
    if (target.type !== "file") return;
    tell("");
    [...target.files].forEach(add);
    target.value = ""; // so that the camera can be used again
  });

  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (!chosen.length && !ids.length) return tell("Choose at least one photo.");
    tell("");
    button.disabled = true;
    for (const item of [...chosen]) {
      if (!chosen.includes(item)) continue;
      item.remove.hidden = true;
      const answer = await send(item);
      item.state.textContent = answer.error ? `Not uploaded. ${answer.error}` : "Uploaded";
      item.state.className = answer.error ? "wrong" : "";
      item.bar.value = answer.error ? 0 : 1;
      item.remove.hidden = !answer.error;
      if (answer.error) continue;
      ids.push(...answer.ids);
      chosen.splice(chosen.indexOf(item), 1);
    }
    button.disabled = false;
    if (!chosen.length && ids.length) location.assign(`${form.dataset.progress}?ids=${ids.join("-")}`);
  });
}

async function followReading() {
  const shown = document.getElementById("reading");
  if (!Number(shown?.dataset.waiting)) return;
  await new Promise((resolve) => setTimeout(resolve, 1200));
  try {
    const parsed = new DOMParser().parseFromString(await (await fetch(location)).text(), "text/html");
    const fresh = parsed.getElementById("reading");
    if (fresh && !fresh.isEqualNode(shown)) shown.replaceWith(fresh);
  } catch {
    // The link may come back.
  }
  followReading();
}

const uploadForm = document.getElementById("upload");
if (uploadForm) prepare(uploadForm);
followReading();
