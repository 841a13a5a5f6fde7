// The header's menus. The style shows a menu's choices while its button is expanded.

const MENU_BUTTON = ".st-key-header button.menu";

/** @param {Element | null} [kept] */
function closeMenus(kept) {
  for (const button of document.querySelectorAll(MENU_BUTTON)) {
    if (button !== kept) button.setAttribute("aria-expanded", "false");
  }
}

export function runMenus() {
  /** @param {Event} event */
  const toggle = ({ target }) => {
    const button = target instanceof Element ? target.closest(MENU_BUTTON) : null;
    closeMenus(button);
    button?.setAttribute("aria-expanded", String(button.getAttribute("aria-expanded") !== "true"));
  };
  addEventListener("click", toggle, { capture: true });

  // The canvas makes no clicks, and on an iPhone neither does plain text.
  addEventListener("pointerdown", ({ target }) => {
    if (target instanceof Element && !target.closest(".st-key-header")) closeMenus();
  });
  addEventListener("keydown", ({ key }) => {
    const open = document.querySelector(`${MENU_BUTTON}[aria-expanded=true]`);
    if (key !== "Escape" || !(open instanceof HTMLElement)) return;
    closeMenus();
    open.focus();
  });

  // Streamlit's own menu lies outside what scrolls, and would float over the page.
  /** @param {Event} event */
  const scrollAlong = ({ target }) => {
    const bar = document.querySelector("[data-testid=stHeader]");
    const isPage = target instanceof Element && target.matches("[data-testid=stMain]");
    if (isPage && bar instanceof HTMLElement) bar.style.translate = `0 ${-target.scrollTop}px`;
  };
  addEventListener("scroll", scrollAlong, { capture: true, passive: true });
}
