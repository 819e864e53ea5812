import { element } from "../dom.js";

/** Asks before an order. Resolves to the values of the fields by name, or to null for a no. */
export function confirmed({ title, consequence, fields = [], verb }) {
  // The second click of a double click on the page's button may land on one of these.
  const onclick = (event) => event.detail < 2;
  const cancel = element(
    "button",
    { type: "button", onclick: (event) => onclick(event) && dialog.close() },
    "Cancel",
  );
  const form = element(
    "form",
    { method: "dialog" },
    element("h2", { id: "question" }, title),
    element("p", { id: "consequence" }, consequence),
    fields,
    element("p.buttons", element("button", { id: "confirm", value: "yes", onclick }, verb), cancel),
  );
  const dialog = element(
    "dialog.confirm",
    { "aria-labelledby": "question", "aria-describedby": "consequence" },
    form,
  );
  const leave = () => dialog.close();
  // An Enter too many must not switch anything.
  cancel.autofocus = fields.length === 0;
  addEventListener("hashchange", leave);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) => {
    dialog.onclose = () => {
      removeEventListener("hashchange", leave);
      dialog.remove();
      resolve(dialog.returnValue === "yes" ? Object.fromEntries(new FormData(form)) : null);
    };
  });
}
