// Measures the page as it is painted: how small its text gets, and what would have to be scrolled.
(() => {
  const surface = document.querySelector(".surface");
  const LITERAL = ".ref[data-key^=v], [data-key^=v] .label, .graph .literals, .graph .literals *";
  const isShown = (element) =>
    element.checkVisibility({ opacityProperty: true, visibilityProperty: true }) &&
    element.getBoundingClientRect().width > 1 &&
    !element.closest(".caption-line.unused");
  const nameOf = (element) =>
    [element.parentElement, element].map((e) => [e.localName, ...e.classList].join(".")).join(" ");

  function scaleOf(element) {
    const text = element.closest("text");
    if (!text) return element.currentCSSZoom;
    return text.getBoundingClientRect().width / text.getBBox().width;
  }

  const texts = [];
  const scrolling = [];
  for (const element of [...surface.querySelectorAll("*")].filter(isShown)) {
    const hasText = [...element.childNodes].some(
      (n) => n.nodeType === Node.TEXT_NODE && n.data.trim(),
    );
    for (const part of ["", "::before", "::after"]) {
      const { fontSize, content } = getComputedStyle(element, part);
      const isText = part
        ? /^"\s*\S.*"/.test(content)
        : hasText || element.matches("select, [type=text]");
      const size = parseFloat(fontSize) * scaleOf(element);
      const isLiteral = !part && element.matches(LITERAL);
      if (isText) texts.push({ name: nameOf(element) + part, size, isLiteral });
    }
  }
  for (const element of [document.documentElement, ...document.querySelectorAll("body *")]) {
    const isClipped = /auto|scroll|hidden/.test(getComputedStyle(element).overflow);
    if (!(element === document.documentElement || (isClipped && isShown(element)))) continue;
    const over = Math.max(
      element.scrollHeight - element.clientHeight,
      element.scrollWidth - element.clientWidth,
    );
    if (over > 1 && element instanceof HTMLElement)
      scrolling.push({ name: element.parentElement ? nameOf(element) : "html", over });
  }
  return { texts, scrolling };
})();
