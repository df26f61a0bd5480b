// Keys for review, and answers sent without leaving the page. Every form also works without this.
"use strict";
document.documentElement.classList.add("keyed");

const queue = document.getElementById("queue");
const openCards = () => [...document.querySelectorAll(".value.open")];
const boxOf = (card) => card.querySelector("[name=value]");

function enter(card) {
  boxOf(card).focus({ preventScroll: true });
  boxOf(card).select?.();
  card.scrollIntoView({ block: "nearest" });
}

function nearest(card, direction) {
  do card = card[direction]; while (card && !card.matches(".open"));
  return card;
}

function moveOn(card) {
  const next = nearest(card, "nextElementSibling");
  if (next) return enter(next);
  if (!queue) return;
  // What was skipped stays at the head of the queue, so the next lot starts after it.
  const skipped = Number(queue.dataset.start) + openCards().length;
  const hasMore = Number(queue.dataset.rest) > 0;
  if (!hasMore && openCards().length) return enter(openCards()[0]);
  const address = new URL(location);
  address.searchParams.set("start", hasMore ? skipped : 0);
  location.assign(address);
}

async function fetchCard(card, options) {
  const response = await fetch(card.dataset.address, { ...options, headers: { "X-Card-Only": "yes" } });
  const parsed = new DOMParser().parseFromString(await response.text(), "text/html");
  const fresh = parsed.getElementById(card.id);
  if (!fresh) throw new Error(response.status >= 500 ? "The server is busy. Try again." : "Reload the page and try again.");
  return fresh;
}

function swap(card, fresh) {
  if (!card.isConnected) return;
  card.replaceWith(fresh);
  const count = document.getElementById("waiting");
  if (count && fresh.matches(".done")) count.textContent = (--count.dataset.count).toLocaleString("en");
}

// An answer changes the rises of the same meter's other cards, and may have released them.
async function refreshSeries(answered) {
  const others = openCards().filter((card) => card !== answered && card.dataset.series === answered.dataset.series);
  await Promise.allSettled(others.map(async (card) => swap(card, await fetchCard(card))));
}

async function send(card, body) {
  card.setAttribute("aria-busy", "true");
  try {
    const fresh = await fetchCard(card, { method: "POST", body });
    if (fresh.matches(".done")) await refreshSeries(card);
    swap(card, fresh);
    if (fresh.matches(".done")) moveOn(fresh); else enter(fresh);
  } catch (error) {
    const problem = card.querySelector("[role=alert]");
    problem.textContent = error instanceof TypeError ? "No answer from the server. Try again." : `Not saved. ${error.message}`;
    problem.hidden = false;
    card.removeAttribute("aria-busy");
  }
}

queue?.addEventListener("submit", (event) => {
  event.preventDefault();
  const card = event.target.closest(".value");
  const body = new FormData(event.target);
  if (event.submitter?.name) body.set(event.submitter.name, event.submitter.value);
  if (!card.hasAttribute("aria-busy")) send(card, body);
});

queue?.addEventListener("click", (event) => {
  if (event.target.closest(".skip-value")) moveOn(event.target.closest(".value"));
});

document.addEventListener("keydown", (event) => {
  const card = event.target.closest(".value.open");
  if (!card || event.ctrlKey || event.metaKey || event.altKey) return;
  const box = boxOf(card);
  const isWriting = event.target === box && box.matches("input:not([inputmode])");
  const button = [...card.querySelectorAll("[data-key]")].find((each) => each.dataset.key === event.key.toLowerCase());
  let act;
  if (event.key === "Enter" && event.target === box) act = () => card.querySelector(".answer button").click();
  else if (button && !isWriting) act = () => button.click();
  else if (queue && !event.target.matches("select")) {
    if (event.key === "ArrowDown") act = () => enter(nearest(card, "nextElementSibling") ?? card);
    if (event.key === "ArrowUp") act = () => enter(nearest(card, "previousElementSibling") ?? card);
  }
  if (!act) return;
  event.preventDefault();
  // A key that is held down must not accept values unseen.
  if (!event.repeat && !card.hasAttribute("aria-busy")) act();
});

// On a touch screen the keyboard would cover the picture.
if (openCards().length && matchMedia("(hover: hover)").matches) enter(openCards()[0]);
