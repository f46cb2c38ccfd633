// Comforts only: every form works without them. The server does all reading of dates.
"use strict";

const latest = new WeakMap();

/** The answer, or null if it failed or a newer question has been asked for the same element. */
async function ask(element, address) {
  latest.set(element, address);
  const response = await fetch(address).catch(() => null);
  const text = response?.ok && !response.redirected ? await response.text() : null;
  return latest.get(element) === address ? text : null;
}

function afterAPause(act) {
  let timer;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(act, 200);
  };
}

function dateField(field) {
  const [input, opener, picker] = field.children;
  const echo = field.nextElementSibling;

  async function showEcho() {
    const typed = input.value.trim();
    if (!typed) {
      latest.delete(echo);
      echo.textContent = "";
      return;
    }
    const answer = JSON.parse(await ask(echo, `/dates/read?${new URLSearchParams({ typed })}`));
    if (!answer) return;
    const halfTyped = !answer.understood && document.activeElement === input;
    const saidBelow = !answer.understood && input.ariaInvalid && input.value === input.defaultValue;
    echo.textContent = halfTyped || saidBelow ? "" : answer.text;
    echo.classList.toggle("misread", !answer.understood);
  }

  async function showMonth(typed) {
    const month = await ask(picker, `/dates/month?${new URLSearchParams({ typed })}`);
    if (!month) return;
    picker.innerHTML = month;
    picker.hidden = false;
    opener.ariaExpanded = "true";
    picker.querySelector("[tabindex='0']").focus();
  }

  function close() {
    picker.hidden = true;
    opener.ariaExpanded = "false";
  }

  input.addEventListener("input", afterAPause(showEcho));
  input.addEventListener("blur", showEcho);
  opener.addEventListener("click", () => (picker.hidden ? showMonth(input.value) : close()));
  document.addEventListener("click", (event) => field.contains(event.target) || close());
  document.addEventListener("focusin", (event) => field.contains(event.target) || close());
  picker.addEventListener("click", (event) => {
    const { month, day } = event.target.closest("button")?.dataset ?? {};
    if (month) showMonth(month);
    if (!day) return;
    input.value = day;
    input.dispatchEvent(new Event("input", { bubbles: true }));
    close();
    input.focus();
  });
  picker.addEventListener("keydown", (event) => {
    if (event.key === "Escape") {
      close();
      opener.focus();
    }
    const onward = document.dir === "rtl" ? -1 : 1;
    const step = { ArrowRight: onward, ArrowLeft: -onward, ArrowDown: 7, ArrowUp: -7 }[event.key];
    if (!step) return;
    const days = [...picker.querySelectorAll("[data-day]")];
    days[days.indexOf(event.target) + step]?.focus();
    event.preventDefault();
  });
  showEcho();
}

/** Redraw a panel as its form is filled in. */
function follow(panel) {
  const form = document.getElementById(panel.dataset.follows);
  const bearsOnDeadlines = /^(organisation|type|level|role|dates\.|window\.)/;
  async function redraw() {
    const fields = [...new FormData(form)].filter(([name]) => bearsOnDeadlines.test(name));
    const drawn = await ask(panel, `${panel.dataset.source}&${new URLSearchParams(fields)}`);
    if (drawn) panel.innerHTML = drawn;
  }
  form.addEventListener("input", afterAPause(redraw));
}

/** While a long form is being answered, show how far it has come. */
function showProgress(bar) {
  bar.closest("form").addEventListener("submit", (event) => {
    if (event.submitter?.hasAttribute("data-download")) return; // the page stays
    bar.hidden = false;
    setInterval(async () => {
      const rows = JSON.parse(await ask(bar, bar.dataset.progress));
      if (rows) [bar.value, bar.max] = [rows[0] / rows[1], 1];
    }, 500);
  });
}

/** The server stops reading a file that is too large, and with it the rest of the form. */
function refuseTooLarge(field) {
  field.form.addEventListener("submit", (event) => {
    const isTooLarge = field.files[0]?.size > field.dataset.limitMb * 2 ** 20;
    field.setCustomValidity(isTooLarge ? field.dataset.tooLarge : "");
    if (!isTooLarge) return;
    event.preventDefault();
    unfold(field);
    field.reportValidity();
  });
}

/** Keep a half-filled sheet after each answer. In the field, try until the network is back. */
function keepAsTyped(button) {
  const { form } = button;
  const status = form.querySelector("[data-kept]");
  let timer;
  let sending = Promise.resolve();

  async function keep() {
    const body = new URLSearchParams(new FormData(form));
    const asked = timer;
    const answer = await fetch(`${button.formAction}?quietly=1`, { method: "POST", body }).catch(() => null);
    if (timer !== asked) return; // more has been typed, or the sheet is being handed in
    const isKept = answer?.status === 204;
    status.textContent = isKept ? status.dataset.kept : status.dataset.notKept;
    if (!isKept) keepAfter(5000);
  }

  function keepAfter(milliseconds) {
    clearTimeout(timer);
    timer = setTimeout(() => (sending = sending.then(keep)), milliseconds);
  }

  form.addEventListener("input", () => {
    status.textContent = "";
    keepAfter(600);
  });
  form.addEventListener("submit", () => (timer = clearTimeout(timer)));
}

function tickAll(button) {
  const boxes = button.closest("[data-ticks]").querySelectorAll("[type=checkbox]");
  button.addEventListener("click", () => {
    for (const box of boxes) box.checked = true;
  });
}

/** A download takes the choices as they now stand in its form, though they are not yet shown. */
function exportAsChosen(link) {
  link.addEventListener("click", () => {
    const chosen = new URLSearchParams(new FormData(document.getElementById(link.dataset.chosenIn)));
    const format = new URLSearchParams(link.search).get("format");
    if (format) chosen.set("format", format);
    link.search = chosen;
  });
}

function unfold(element) {
  for (let fold = element?.closest("details"); fold; fold = fold.parentElement.closest("details")) {
    fold.open = true;
  }
}

/** Sending one form loads the page again. What is typed in its other forms is carried over. */
function keepOtherForms() {
  const key = `unsent ${location.pathname}`;
  const kept = "input:not([type=hidden], [type=password], [type=file]), textarea, select";
  const fieldsOf = (form) => [...form.querySelectorAll(kept)];
  const isTick = (field) => ["checkbox", "radio"].includes(field.type);
  const nameOf = (field) => (isTick(field) ? `${field.name}=${field.value}` : field.name);
  const stateOf = (field) => (isTick(field) ? field.checked : field.value);
  const forms = [...document.querySelectorAll("main form[method=post][id]")];
  const asLoaded = new Map(forms.flatMap(fieldsOf).map((field) => [field, stateOf(field)]));

  const earlier = JSON.parse(sessionStorage.getItem(key)) ?? {};
  sessionStorage.removeItem(key);
  for (const form of forms.filter((form) => earlier[form.getAttribute("id")])) {
    const typed = earlier[form.getAttribute("id")];
    for (const field of fieldsOf(form).filter((field) => nameOf(field) in typed)) {
      field[isTick(field) ? "checked" : "value"] = typed[nameOf(field)];
    }
    unfold(form);
    form.prepend(document.getElementById("not-saved").content.cloneNode(true));
  }

  document.querySelector("main").addEventListener("submit", (event) => {
    const unsent = {};
    for (const form of forms.filter((form) => form !== event.target)) {
      const changed = fieldsOf(form).filter((field) => stateOf(field) !== asLoaded.get(field));
      const typed = changed.map((field) => [nameOf(field), stateOf(field)]);
      if (typed.length) unsent[form.getAttribute("id")] = Object.fromEntries(typed);
    }
    if (Object.keys(unsent).length) sessionStorage.setItem(key, JSON.stringify(unsent));
  });
  if (document.getElementById("sign-in")) sessionStorage.clear(); // the next user may be another
}

// So that reloading, or coming back, does not post a refused form again.
if (document.body.dataset.address) history.replaceState(null, "", document.body.dataset.address);
keepOtherForms();
document.querySelectorAll("[data-chosen-in]").forEach(exportAsChosen);
document.querySelectorAll(".date").forEach(dateField);
document.querySelectorAll("[data-follows]").forEach(follow);
document.querySelectorAll("[data-progress]").forEach(showProgress);
document.querySelectorAll("[data-limit-mb]").forEach(refuseTooLarge);
document.querySelectorAll("[data-keeps]").forEach(keepAsTyped);
document.querySelectorAll("[data-tick-all]").forEach(tickAll);
document.querySelectorAll("[data-print]").forEach((button) => button.addEventListener("click", () => print()));
