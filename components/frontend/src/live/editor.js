// The editor's dialog. The browser owns what is typed; the server says how it reads.

import { closest, create, find, part, themedParent } from "../page/dom.js";
import { fieldsOf, onPress, sendFields } from "../page/input.js";
import { morphAround } from "../page/morph.js";
import { formulaField, goToRemark, markLines } from "./editor_lines.js";

const READ_AFTER_MS = 350;
const MAX_LINES_TYPED = 20;

export class Editor {
  #record;
  #dialog = create("dialog", { className: "pocdcl editor", tabIndex: -1 });
  #readingTimer = 0;
  #notingTimer = 0;
  #refusals = "0";
  #isLoading = false;

  /** @param {import("../storage/visit_record.js").VisitRecord} record */
  constructor(record) {
    this.#record = record;
    const dialog = this.#dialog;
    dialog.setAttribute("aria-labelledby", "editor-title");
    dialog.addEventListener("beforeinput", (event) => this.#beforeTyping(event));
    dialog.addEventListener("input", () => this.#noteTypingSoon());
    dialog.addEventListener("sending", () => {
      this.#noteTyping();
      clearTimeout(this.#readingTimer);
    });
    dialog.addEventListener("submit", () => {
      this.#isLoading = true;
      this.#form?.setAttribute("aria-busy", "true");
    });
    dialog.addEventListener("keydown", ({ key, ctrlKey, metaKey }) => {
      if (key === "Enter" && (ctrlKey || metaKey)) this.#form?.requestSubmit();
    });
    // It closes at once, also while the server is slow.
    dialog.addEventListener("close", () => this.#send("close"));
    // A symbol's button leaves the caret, and a phone's keyboard, where they are.
    dialog.addEventListener("mousedown", (event) => {
      if (closest(event, "[data-symbol]")) event.preventDefault();
    });
    window.addEventListener("beforeunload", () => this.#noteTyping());
    window.addEventListener("popstate", () => dialog.close());
    onPress(".editor .close", () => dialog.close());
    onPress(".editor [data-symbol]", (button) => this.#insert(button.dataset.symbol));
    onPress(".editor .remark[data-field]", goToRemark);
  }

  get #form() {
    return this.#dialog.querySelector("form");
  }

  /** @param {string} html The editor's HTML, which is empty if the editor is closed. */
  show(html) {
    this.#isLoading = false;
    const [dialog, before] = [this.#dialog, this.#form];
    morphAround(dialog, html, ".lines");
    const form = this.#form;
    if (form !== before) this.#record.forgetTyping();
    if (!form) {
      clearTimeout(this.#readingTimer);
      return dialog.close();
    }
    if (!dialog.isConnected) themedParent().append(dialog);
    if (form !== before) {
      if (!dialog.open) dialog.showModal();
      // On a phone, the keyboard would cover the editor as it opens.
      (matchMedia("(pointer: coarse)").matches ? dialog : formulaField(form)).focus();
    }
    markLines(form);
    if (form.dataset.refusals !== this.#refusals) find(form, ".remark.error")?.click();
    this.#refusals = form.dataset.refusals ?? "0";
  }

  /**
   * Sends the editor's fields. The form has a call for each purpose.
   * @param {"read" | "close"} purpose
   */
  #send(purpose) {
    const form = this.#form;
    if (form) sendFields(form, JSON.parse(form.dataset[purpose] ?? ""));
  }

  /** @param {InputEvent} event */
  #beforeTyping(event) {
    // What was typed after Load would vanish with the dialog.
    if (this.#isLoading) return event.preventDefault();
    const { target, data, inputType } = event;
    if (inputType !== "insertText" || !data || !(target instanceof HTMLTextAreaElement)) return;
    // Unless it is pasted, Chromium inserts text line by line, and lays the page out for each.
    if (data.split("\n").length > MAX_LINES_TYPED) {
      event.preventDefault();
      target.setRangeText(data, target.selectionStart, target.selectionEnd, "end");
      this.#noteTypingSoon();
    }
  }

  /** Notes typing after a moment, since text of several lines may come as an event for each. */
  #noteTypingSoon() {
    this.#notingTimer ||= setTimeout(() => this.#noteTyping());
  }

  #noteTyping() {
    const form = this.#notingTimer ? this.#form : null;
    clearTimeout(this.#notingTimer);
    this.#notingTimer = 0;
    if (!form) return;
    const fields = fieldsOf(form);
    this.#record.noteTyping(fields);
    markLines(form);
    clearTimeout(this.#readingTimer);
    // Long text takes the server longer to read.
    const delay = READ_AFTER_MS + fields.formula.length / 500;
    this.#readingTimer = setTimeout(() => this.#send("read"), delay);
  }

  /** @param {string | undefined} symbol */
  #insert(symbol) {
    if (!document.activeElement?.matches("textarea, input")) part(this.#dialog, "textarea").focus();
    document.execCommand("insertText", false, symbol); // Unlike setRangeText, it can be undone.
  }
}
