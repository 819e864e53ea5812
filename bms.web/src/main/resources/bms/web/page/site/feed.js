import { call, session } from "../api.js";

const SILENCE_MS = 3000;
const HIDDEN_MS = 5000;

/**
 * Gives `take` the packs as they come. `lose` gets a sentence for the user while none come, and
 * whether that is for want of a sign-in.
 */
export function feed({ take, lose }) {
  let stream = null;
  let heard = performance.now();
  let heardAt = null;
  let tried = 0;
  let signedOut = false;
  let closingReason = "";

  function hear(packs) {
    [heard, heardAt, closingReason] = [performance.now(), new Date(), ""];
    take(packs);
  }

  function tellOfSilence() {
    const silence = heardAt
      ? `No data since ${heardAt.toLocaleTimeString()}. What you see is old.`
      : "No data has come yet.";
    const cause = closingReason || "The gateway does not answer.";
    lose(signedOut ? "Sign in to see the packs." : `${cause} ${silence}`, signedOut);
  }

  /** Resolves to false if the user must sign in. */
  async function connect() {
    tried = performance.now();
    stream?.close();
    try {
      signedOut = !(await session()).may_read;
    } catch {
      signedOut = false;
      return true;
    }
    if (signedOut) {
      tellOfSilence();
      return false;
    }
    stream?.close();
    stream = new EventSource("api/live");
    stream.onmessage = (message) => hear(JSON.parse(message.data));
    stream.addEventListener("closing", (message) => {
      closingReason = message.data;
      tellOfSilence();
    });
    return true;
  }

  /** The monotonic clock may stand still while the computer sleeps, and the calendar may be set. */
  function isSilent() {
    return Math.max(performance.now() - heard, heardAt ? Date.now() - heardAt : 0) > SILENCE_MS;
  }

  function watch() {
    const waited = performance.now() - tried;
    if (document.hidden) {
      // A browser has six connections to a host, so a tab that nobody sees gives its own back. It
      // asks now and then, since its title is still seen.
      stream?.close();
      if (waited > HIDDEN_MS) {
        tried = performance.now();
        call("packs").then(hear, tellOfSilence);
      }
    } else if (isSilent()) {
      tellOfSilence();
      if (waited > SILENCE_MS) {
        connect();
      }
    }
  }

  document.onvisibilitychange = () => {
    if (document.hidden) {
      watch();
    } else {
      connect();
    }
  };
  setInterval(watch, 500);
  return { connect };
}
