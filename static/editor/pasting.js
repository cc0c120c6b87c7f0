// Text from Word and Excel: Greek in the Symbol font, raised and lowered figures, and spaces that only look ordinary.
"use strict";

(() => {
  const { symbolFont } = Source.setup;
  const BLOCKS = /^(P|DIV|LI|TR|H[1-6])$/;

  const evened = (text) =>
    text
      .replace(/\r\n?/g, "\n")
      .replace(/[\uf020-\uf0ff]/g, (sign) => symbolFont[sign])
      .replace(/[\u00a0\u2007\u202f]/g, " ")
      .replace(/[\u00ad\u200b\ufeff]/g, "");

  const fromSymbolFont = (text) => text.replace(/[!-\u00ff]/g, (key) => symbolFont[String.fromCharCode(0xf000 + key.charCodeAt(0))] || key);

  function raised(text) {
    if (/^\d+$/.test(text)) return text.replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[digit]);
    return text && `^(${text})`;
  }

  function textOf(node, inSymbolFont) {
    if (node.nodeType === Node.TEXT_NODE) {
      const betweenBlocks = /^\s*\n\s*$/.test(node.data) && !node.parentElement.closest("p, li, span");
      const text = betweenBlocks ? "" : node.data.replace(/[ \t\r\n]+/g, " ");
      return inSymbolFont ? fromSymbolFont(text) : text;
    }
    if (node.nodeType !== Node.ELEMENT_NODE || node.tagName === "SCRIPT") return "";
    const font = node.getAttribute("face") ?? /(?:^|[;\s])font-family:([^;]*)/i.exec(node.dataset.look ?? "")?.[1];
    const symbol = font ? /^\W*symbol\b/i.test(font) : inSymbolFont;
    const inside = [...node.childNodes].map((child) => textOf(child, symbol)).join("");
    if (node.tagName === "SUB") return inside.replace(/\S+/, "_$&");
    if (node.tagName === "SUP") return inside.replace(/\S+/, raised);
    if (node.tagName === "BR") return "\n";
    if (/^T[DH]$/.test(node.tagName)) return `${inside.trim().replace(/\n/g, " ")}\t`;
    return BLOCKS.test(node.tagName) ? `${inside.replace(/\s+$/, "")}\n` : inside;
  }

  // Plain text is the better copy, unless it has lost something.
  function pastedText(clipboard) {
    const html = clipboard.getData("text/html");
    // Styles would be refused by the page's policy, even in a document that is never shown.
    const bare = html.replace(/<!--[^]*?-->|<style[^]*?<\/style>|<(?:link|base|img)\b[^>]*>/gi, "").replace(/(<[^<>]*\s)style\s*=/gi, "$1data-look=");
    if (!/<su[bp]\b|(?:font-family:|face=)(?:\W|&quot;)*symbol/i.test(bare)) return clipboard.getData("text/plain");
    return textOf(new DOMParser().parseFromString(bare, "text/html").body, false).trim();
  }

  document.addEventListener("paste", (event) => {
    const field = event.target;
    if (field !== Source.area && !field.matches?.(".statement-dialog :is(textarea, input.form-control)")) return;
    const text = evened(pastedText(event.clipboardData));
    if (text === event.clipboardData.getData("text/plain").replace(/\r\n/g, "\n")) return;
    event.preventDefault();
    Source.type(field, field.tagName === "INPUT" ? text.replace(/\s+/g, " ") : text);
  });
})();
