// The browser's half of tab.py and uploads.py. Streamlit calls it again whenever `data` changes.

const NAME = "hydrostats-tab";
const tab = (window.hydrostatsTab ??= { answered: null, watching: false, held: null });

// Session storage belongs to one tab, outlives a refresh, and is in no address.
function held() {
  try {
    return JSON.parse(sessionStorage.getItem(NAME));
  } catch {
    return tab.held; // storage is switched off, but a lost connection can still be mended
  }
}

function hold(value) {
  tab.held = value;
  try {
    sessionStorage.setItem(NAME, JSON.stringify(value));
  } catch {
    // as above
  }
}

// An upload goes on when its box leaves the page, but then Streamlit tells nobody that it has arrived.
function watchUploads() {
  const note = Object.assign(document.createElement("div"), { className: "uploading", role: "status" });
  note.textContent = "Your file is still uploading. This page does not show it yet.";
  let batch = null;

  function chosen(event) {
    const box = event.target.closest?.("[class*=st-key-]:has(> [data-testid=stFileUploader])");
    const key = box?.className.match(/st-key-(\S+)/)[1];
    if (key && !(batch?.key === key && batch.open)) batch = { box, key, files: [], open: 0 };
  }
  document.addEventListener("change", chosen, true);
  document.addEventListener("drop", chosen, true);

  const open = XMLHttpRequest.prototype.open;
  XMLHttpRequest.prototype.open = function (method, url, ...more) {
    const mine = batch;
    if (mine && method.toUpperCase() === "PUT" && String(url).includes("/_stcore/upload_file/")) {
      mine.open += 1;
      mine.timer ??= setInterval(() => mine.box.isConnected || note.isConnected || document.body.append(note), 100);
      this.addEventListener("abort", () => (this.cancelled = true));
      this.addEventListener("loadend", () => {
        if (!this.cancelled) mine.files[place] = String(url).split("/").pop();
        if ((mine.open -= 1)) return;
        clearInterval(mine.timer);
        note.remove();
        tab.report("uploaded", { box: mine.key, files: mine.files.filter(Boolean) });
      });
      const place = mine.files.push(null) - 1;
    }
    return open.call(this, method, url, ...more);
  };
}

// After a long break the session is a new one. Streamlit would wait for a click to start it, and lose that click.
function watchConnection() {
  const app = document.querySelector("[data-testid=stApp]");
  const name = "data-test-connection-state";
  const changed = () => app.getAttribute(name) === "CONNECTED" && tab.report("reconnected", Date.now());
  if (app) new MutationObserver(changed).observe(app, { attributeFilter: [name] });
}

export default function ({ data, setStateValue }) {
  tab.report = setStateValue;
  if (!tab.watching) {
    tab.watching = true;
    watchUploads();
    watchConnection();
  }
  if (data.forget) {
    hold({ forgotten: true });
    location.replace("."); // a new page, so that no control keeps what was typed into it
    return;
  }
  document.cookie = `${data.cookie}; path=/; SameSite=Strict`;
  const before = held();
  if (data.heard || before?.token === data.token || !(before || data.waiting)) {
    hold({ token: data.token, own: data.own });
  } else if (tab.answered !== data.token) {
    tab.answered = data.token;
    setStateValue("held", { ...before, answers: data.token });
  }
}
