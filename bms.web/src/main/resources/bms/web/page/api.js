const dialog = document.querySelector("dialog");
const token = document.querySelector("#token");
const denied = document.querySelector("#denied");
const button = document.querySelector("#session");

/** What a proxy answers when it has not heard from the gateway. */
const PROXY_FAILURES = [502, 504];

let known = {};

function unanswered() {
  throw Object.assign(new Error("the gateway does not answer"), { unanswered: true });
}

/**
 * Calls the API. A refusal is thrown, with the gateway's own words and its whole `reply`. If the
 * error is `unanswered`, the request may or may not have been carried out.
 */
export async function call(path, options = {}) {
  const signal = AbortSignal.timeout(15000);
  const answer = await fetch(`api/${path}`, { ...options, signal }).catch(unanswered);
  if (answer.ok) {
    return answer.status === 204 ? null : answer.json().catch(unanswered);
  } else if (PROXY_FAILURES.includes(answer.status)) {
    unanswered();
  }
  const reply = await answer.json().catch(() => ({}));
  const { status } = answer;
  throw Object.assign(new Error(reply.error ?? `the gateway answered ${status}`), {
    reply,
    status,
  });
}

export function packPath(name, rest) {
  return `packs/${encodeURIComponent(name)}/${rest}`;
}

/** What this browser may do now. */
export async function session() {
  const state = await call("session");
  button.hidden = false;
  button.textContent = state.signed_in ? "Sign out" : "Sign in";
  known = state;
  return state;
}

/** What `session` gave last. */
export function lastSession() {
  return known;
}

/** Asks for the token unless it is known. Resolves to whether the user is then signed in. */
export async function signIn() {
  if ((await session()).signed_in) {
    return true;
  }
  denied.textContent = "";
  dialog.showModal();
  await new Promise((resolve) => dialog.addEventListener("close", resolve, { once: true }));
  token.value = "";
  return (await session()).signed_in;
}

dialog.querySelector("form").onsubmit = async (event) => {
  event.preventDefault();
  const headers = { Authorization: `Bearer ${token.value.replace(/[^!-~]/g, "")}` };
  try {
    if ((await call("session", { headers })).signed_in) {
      await call("session", { method: "POST", headers });
      dialog.close();
    } else {
      denied.textContent = "That is not the token.";
    }
  } catch (error) {
    denied.textContent = error.message;
  }
};

document.querySelector("#cancel").onclick = () => dialog.close();

button.onclick = async () => {
  try {
    if ((await session()).signed_in) {
      await call("session", { method: "DELETE" });
      location.reload();
    } else {
      await signIn();
    }
  } catch (error) {
    button.textContent = known.signed_in ? "✕ Still signed in" : "✕ Try again";
    button.title = error.message;
  }
};
