/** Makes an element. Children that are text are added as text, so no name can become markup. */
export function element(spec, ...children) {
  const [tag, ...classes] = spec.split(".");
  const made = document.createElement(tag);
  made.classList.add(...classes.filter(Boolean));
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) {
      made[name] = value;
    } else {
      made.setAttribute(name, value);
    }
  }
  made.append(...present(children));
  return made;
}

function present(children) {
  return children.flat().filter((child) => child || child === 0);
}

/** Replaces only what differs, so that the focus and a selection outlast a live update. */
export function fill(parent, ...children) {
  const fresh = document.createElement("div");
  fresh.append(...present(children));
  const focused = document.activeElement;
  patch(parent, fresh);
  // A link that has moved, or whose surroundings have changed, is a new element.
  if (focused?.href && !focused.isConnected) {
    [...parent.querySelectorAll("a")]
      .find((anchor) => anchor.href === focused.href)
      ?.focus({ preventScroll: true });
  }
}

function patch(parent, fresh) {
  const wanted = [...fresh.childNodes];
  wanted.forEach((child, index) => {
    const old = parent.childNodes[index];
    if (!old) {
      parent.append(child);
    } else if (!old.cloneNode().isEqualNode(child.cloneNode())) {
      old.replaceWith(child);
    } else if (!old.isEqualNode(child)) {
      patch(old, child);
    }
  });
  while (parent.childNodes.length > wanted.length) {
    parent.lastChild.remove();
  }
}

/** A section with a heading. */
export function panel(title, ...children) {
  return element("section.panel", element("h2", title), ...children);
}

/** A list of terms and values. A pair without a value is left out. */
export function facts(pairs) {
  return element(
    "dl",
    pairs
      .filter(([, value]) => value)
      .map(([term, value]) => element("div", element("dt", term), element("dd", value))),
  );
}
