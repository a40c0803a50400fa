// Small helpers for components. Text always goes in as text nodes, never as markup.

/**
 * What anywidget gives a component.
 * @typedef {{
 *   get(name: string): any,
 *   on(event: string, listener: (message: any) => void): void,
 *   send(message: object): void,
 *   widget_manager: {get_model(id: string): Promise<any>},
 * }} Model
 * @typedef {Record<string, string | number>} Attributes
 */

/**
 * @template {Element} T
 * @param {T} node
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function fill(node, attributes, children = []) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.append(...children);
  return node;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return fill(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Attributes} attributes
 * @param {(Node | string)[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * anywidget gives an element its classes once, and ignores later changes.
 * @param {Model} model
 * @param {HTMLElement} el
 */
export function followClasses(model, el) {
  const follow = () => {
    for (const name of ["ew-waiting", "ew-covered"]) el.classList.toggle(name, model.get("_dom_classes").includes(name));
  };
  model.on("change:_dom_classes", follow);
  follow();
}

/**
 * A function that has `work` done once, after the next frame, however often it is called till then.
 * A slider's new curves are in that frame, and must not wait for what is drawn around them.
 * @param {() => void} work
 * @param {number} delay in milliseconds
 */
export function afterFrame(work, delay) {
  let pending = false;
  return () => {
    if (pending) return;
    pending = true;
    requestAnimationFrame(() => setTimeout(() => {
      pending = false;
      work();
    }, delay));
  };
}
