// Posting to the server, and saying so when it cannot be reached or the log-in has run out.

import { form, onEdited, words } from "./sheet.js";

const PATIENCE_MS = 30000;

export class Trouble extends Error {}

// The cookie is newer than the page's token after a log-in in another tab.
export function csrfToken() {
  const cookie = document.cookie.match(new RegExp(`(?:^|; )${form.dataset.csrfCookie}=([^;]+)`));
  return cookie?.[1] ?? form.elements.csrfmiddlewaretoken.value;
}

/** Post `parameters`, and return the response if it is the editor's own. Otherwise throw a `Trouble`. */
export async function post(url, parameters, options = {}) {
  parameters.set("csrfmiddlewaretoken", csrfToken());
  const request = { method: "POST", body: parameters, redirect: "manual", headers: { "X-Editor": "script" } };
  const response = await fetch(url, { ...request, signal: AbortSignal.timeout(PATIENCE_MS), ...options }).catch(() => null);
  if (!response) throw new Trouble("unreachable");
  if (response.type === "opaqueredirect" || response.status === 401) throw new Trouble("loggedOut");
  if (response.status === 403) throw new Trouble("refused");
  if (!response.headers.get("Content-Type")?.startsWith("application/json")) {
    throw new Trouble([400, 413].includes(response.status) ? "tooLarge" : "failed");
  }
  return response.json().catch(() => Promise.reject(new Trouble("unreachable")));
}

const problem = document.getElementById("problem");

/** It stays until the next attempt, or if `until` says so, until the server's next "answer" or the next "edit". */
export function showProblem(text, { logIn = false, until = "attempt" } = {}) {
  const message = problem.querySelector("span");
  if (message.textContent !== text) message.textContent = text;
  const link = problem.querySelector("a");
  link.hidden = !logIn;
  link.search = new URLSearchParams({ next: location.pathname + location.search });
  problem.dataset.until = until;
  problem.hidden = false;
}

/** Show a `Trouble`. One met in the background does not displace the answer to what the user asked for. */
export function showTrouble(error, { inBackground = false } = {}) {
  if (!(error instanceof Trouble)) throw error;
  if (inBackground && !problem.hidden && problem.dataset.until === "attempt") return;
  const logIn = ["loggedOut", "refused"].includes(error.message);
  showProblem(words[error.message], { logIn, until: inBackground ? "answer" : "attempt" });
}

export function clearProblem(occasion = "attempt") {
  if (occasion === "attempt" || occasion === problem.dataset.until) problem.hidden = true;
}

onEdited(() => clearProblem("edit"));
