// Picks among the verdicts that an exercise's self-check gave when the book was built.
addEventListener("DOMContentLoaded", () => {
  const SIGNS = { "−": "-", "×": "*", "·": "*", "÷": "/", "^": "**" };
  const NAMES = { sqrt: Math.sqrt, exp: Math.exp, ln: Math.log, log: Math.log, e: Math.E };

  function numberIn(text) {
    const calculation = text
      .toLowerCase()
      .replace(/\b(np|math|sp)\./g, "")
      .replace(/[−×·÷^]/g, (sign) => SIGNS[sign])
      .replace(/(^|[^\d.])0+(?=\d)/g, "$1")
      .replace(/(^|[(+])\s*-/g, "$1 0-"); // JavaScript refuses -2**2
    if (!/^([\d.e+\-*/() ]|sqrt|exp|ln|log)+$/.test(calculation)) return NaN;
    try {
      const value = Function(...Object.keys(NAMES), `return (${calculation})`);
      return Number(value(...Object.values(NAMES)));
    } catch {
      return NaN;
    }
  }

  // As Python's isclose, with the self-check's allowance for an answer of zero.
  function near(given, expected, tolerance) {
    const floor = Math.abs(expected) > 1e-12 ? 0 : Math.min(tolerance, 1e-6);
    const size = Math.max(Math.abs(given), Math.abs(expected));
    return Math.abs(given - expected) <= Math.max(tolerance * size, floor);
  }

  function verdict(texts, rules) {
    if (texts.every((text) => !text)) return "<p>Type your answer first.</p>";
    if (texts.includes("")) return rules.blank;
    if (texts.some((text) => /\d\s*(%|per ?cent)/.test(text))) return rules.percentage;
    if (texts.some((text) => /\d,\d/.test(text))) return rules.comma;
    const given = texts.map(numberIn);
    if (!given.every(Number.isFinite)) return rules.text;
    const matches = (values, tolerance) =>
      values.length === given.length && values.every((x, i) => near(given[i], x, tolerance));
    const known = rules.known.find(([values]) => matches(values, rules.tolerance));
    if (known) return known[1];
    const right = rules.known[0][0];
    const inPercent = (x, i) => x !== 0 && Math.abs(x) <= 1 && near(given[i], 100 * x, 0.03);
    if (right.some(inPercent)) return rules.percentage;
    return matches(right, 0.03) ? rules.close : rules.other;
  }

  for (const form of document.querySelectorAll("form.answer")) {
    const result = form.querySelector("[role=status]");
    form.hidden = false;
    form.addEventListener("input", () => result.replaceChildren());
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      const texts = [...form.querySelectorAll("input")].map((input) => input.value.trim());
      result.innerHTML = verdict(texts, JSON.parse(form.dataset.rules));
    });
  }
});
