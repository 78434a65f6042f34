// Runs inside a report, after the page's own script, and uses the page as a reader would.
"use strict";

const find = (selector, within = document) => within.querySelector(selector);
const findAll = (selector, within = document) => [...within.querySelectorAll(selector)];
const textOf = (element) => element.textContent.replace(/\s+/g, " ").trim();
const pause = () => new Promise((resume) => setTimeout(resume));
const stepShown = () => Number(textOf(find(".detail h4")).match(/\d+/));
const formulasShown = () => findAll(".detail > .formula").map(textOf).join("; ");
const press = (key) => document.activeElement.dispatchEvent(new KeyboardEvent("keydown", { key }));

function same(got, wanted) {
  if (got !== wanted) throw new Error(`got ${got}, not ${wanted}`);
}

// The value of a term, read from the page's text with school precedence, modulo a prime. Variables,
// roots, abs, min and max get arbitrary values, which a polynomial identity cannot mind.
function valueOf(text) {
  const PRIME = 2n ** 61n - 1n;
  const reduce = (n) => ((n % PRIME) + PRIME) % PRIME;
  const raise = (base, k) => (k ? reduce(raise(reduce(base * base), k / 2n) * (k % 2n ? base : 1n)) : 1n);
  const arbitrary = (key) => raise([...key].reduce((n, c) => n * 131n + BigInt(c.charCodeAt()), 7n), 65537n);
  const invert = (n) => (n ? raise(n, PRIME - 2n) : arbitrary("1/0"));
  const tokens = text.match(/[\w.]+|\S/g);
  const take = (token) => tokens[0] === token && tokens.shift();
  const before = (token) => [sum(), same(tokens.shift(), token)][0];

  function atom() {
    if (take("(")) return before(")");
    if (take("|")) return arbitrary(`abs ${before("|")}`);
    if (take("√")) return arbitrary(`root 2 ${atom()}`);
    const word = tokens.shift();
    if (take("(")) return arbitrary(`${word} ${before(",")} ${before(")")}`);
    if (!/^\d/.test(word)) return arbitrary(word);
    const [whole, places = ""] = word.split(".");
    return reduce(BigInt(whole + places) * (places ? invert(raise(10n, BigInt(places.length))) : 1n));
  }

  function power() {
    const base = atom();
    if (!take("^")) return base;
    if (!take("(")) return raise(base, BigInt(tokens.shift()));
    const exponent = tokens.splice(0, tokens.indexOf(")") + 1);
    return exponent[0] === "−" ? invert(base) : arbitrary(`root ${exponent[2]} ${base}`);
  }

  function product() {
    let value = power();
    for (let sign; (sign = take("·") || take("/"));)
      value = reduce(value * (sign === "·" ? power() : invert(power())));
    return value;
  }

  function sum() {
    let value = take("−") ? -product() : product();
    for (let sign; (sign = take("+") || take("−"));) value += sign === "+" ? product() : -product();
    return reduce(value);
  }

  return before(undefined);
}

// What the page's notation and the verifier's have in common, for each formula of a goal.
function skeleton(label, right, text) {
  const plain = text.replace(/<->|->|\\?\b(abs|and|or|forall|exists)\b/g, " ");
  const symbols = plain.replaceAll("≤", "<=").replaceAll("≥", ">=").replaceAll("≠", "!=");
  return `${label} ${right} ${symbols.match(/[A-Za-z]\w*|[<>!:]?=| [<>] /g)}`;
}

function skeletonTraced(goal) {
  const formulas = (side, right) => [...side.matchAll(/^ +(\d+): (.*)/gm)]
    .map(([, label, text]) => skeleton(label, right, text));
  return goal.split(/^ +\|-$/m).flatMap((side, i) => formulas(side, i === 1)).sort().join("; ");
}

function skeletonShown(detail) {
  return findAll(":scope > .formula, :scope > details > .formula", detail).map(({ children }) => {
    const [side, label] = textOf(children[0]).split(" #");
    return skeleton(label, side === "to show", textOf(children[1]));
  }).sort().join("; ");
}

const CHECKS = {
  every: {
    "the theorems show without the script"() {
      const unscripted = new DOMParser().parseFromString(document.documentElement.outerHTML, "text/html");
      same(findAll(".theorem .guarantee", unscripted).length, findAll(".proof").length);
      same(findAll(".theorem .interactive").length, 0);
    },
    "no proof is read before the reader comes to it"() {
      same(findAll(".proof").slice(1).some((proof) => find("[role=treeitem]", proof)), false);
    },
    "nothing is wider than the window"() {
      same(document.documentElement.scrollWidth <= innerWidth, true);
    },
    async "each witness, as written on the page, is a true identity"() {
      for (const proof of findAll(".proof")) {
        enter(proof);
        find(".witnesses", proof).open = true;
        await pause();
        const witnesses = findAll("[data-witness]", proof);
        same(witnesses.length, Number(textOf(find("p", proof)).match(/with (\d+)/)[1]));
        const stride = Math.ceil(witnesses.length / 100);
        for (const witness of witnesses.filter((_, i) => i % stride === 0)) {
          witness.open = true;
          await pause();
          if (find(".identity .omitted", witness)) continue;
          const [left, right] = textOf(find(".identity", witness)).split(" = ");
          same(valueOf(left), valueOf(right));
          same(valueOf(`${left} + x`) === valueOf(right), false);
        }
      }
    },
    "each goal has the labels, sides, variables and comparisons of the verifier's trace"() {
      const traced = find("#trace").textContent.split(/^line .*\n/m).slice(1, -1);
      for (const article of findAll(".proof")) {
        enter(article);
        for (let step = 1; traced.length > 0; step++) {
          same(textOf(find(".detail h4", article)).split(":")[0], `Step ${step}`);
          same(skeletonShown(find(".detail", article)), skeletonTraced(traced.shift()));
          const next = find("[data-move='1']:enabled", article);
          if (!next) break;
          next.click();
        }
      }
      same(traced.length, 0);
    },
  },

  square: {
    "the witness is the textbook one"() {
      same(formulasShown(), "to show #1 x^2 ≥ 0");
      same(textOf(find(".detail .identity")), "−x^2 + x^2 = 0");
      same(findAll(".detail td:last-child").map(textOf).join("; "), "−x^2 > 0; x^2 ≥ 0; 0 > 0");
    },
  },

  lies: {
    "markup in names and notes stays text, and notes look like notes"() {
      find("[data-move='1']").click();
      same(find("#injected"), null);
      same(textOf(find(".detail .formula .note")), "<\/script><b id='injected'>");
      same(textOf(find(".note [data-line='8']")), "<\/script><b id='injected'>\\u{202e}");
      same(findAll(".theorem .note").length, 0);
    },
    "each goal is what the steps make it"() {
      find(".tree").focus();
      press("Home");
      const given = "given #4000000 x > 0; to show #1 x > 0";
      const goals = ["to show #1 x > 0 → x > 0", given, `given #2 g = x; ${given}`, given, `given #2 g = 0; ${given}`];
      for (const goal of goals) {
        same(formulasShown().replace(" <\/script><b id='injected'>", ""), goal);
        press("ArrowDown");
      }
    },
  },

  skydiver: {
    "choosing a source line shows its goal"() {
      const line = findAll(".source [role=option]").find((each) => /have room/.test(each.textContent));
      line.click();
      same(line.getAttribute("aria-selected"), "true");
      same(textOf(find(".detail nav")).includes(`source line ${line.dataset.line},`), true);
      same(textOf(find(".tree [aria-selected=true] .count")), String(stepShown()));
    },
    "the arrow keys move through the source"() {
      const lines = findAll(".source [role=option]");
      lines[1].click();
      find(".source").focus();
      press("ArrowDown");
      same(find(".source [aria-selected=true]"), lines[2]);
      press("ArrowUp");
      same(find(".source [aria-selected=true]"), lines[1]);
    },
    "the arrow keys open and fold a branch"() {
      const current = () => find(`#${find(".tree").getAttribute("aria-activedescendant")}`);
      find(".tree").focus();
      press("Home");
      for (let i = 0; i < 100 && !current().ariaExpanded; i++) press("ArrowDown");
      if (current().ariaExpanded === "true") press("Enter");
      const { id, ariaLevel } = current();
      press("ArrowRight");
      same(current().ariaExpanded, "true");
      press("ArrowRight");
      same(Number(current().ariaLevel), Number(ariaLevel) + 1);
      press("ArrowLeft");
      press("ArrowLeft");
      same(`${current().id} ${current().ariaExpanded}`, `${id} false`);
    },
    "a ghost, and a bar of the picture, lead to their steps"() {
      const row = findAll(".ghosts tr").find((each) => /evolves with/.test(each.textContent));
      find("button", row).click();
      same(textOf(find(".detail h4 code")), "dG");
      const bar = find(".shape .motion");
      bar.dispatchEvent(new MouseEvent("click", { bubbles: true }));
      same(stepShown(), Number(bar.dataset.step));
    },
    "printing unfolds the exact statement"() {
      dispatchEvent(new Event("beforeprint"));
      same(find(".exact").open, true);
      dispatchEvent(new Event("afterprint"));
      same(find(".exact").open, false);
    },
  },
};

// A window that is not on a screen may send no event of its own for the focus.
function enter(proof) {
  proof.dispatchEvent(new FocusEvent("focusin"));
}

async function runChecks(page, group) {
  const results = [];
  addEventListener("error", (event) => results.push(`not ok - ${page}: ${event.message}`));
  enter(find(".proof"));
  for (const [name, check] of Object.entries({ ...CHECKS.every, ...CHECKS[group] })) {
    try {
      find(".shape svg").dispatchEvent(new MouseEvent("click", { bubbles: true }));
      await check();
      results.push(`ok - ${page}: ${name}`);
    } catch (error) {
      results.push(`not ok - ${page}: ${name}: ${error.message}`);
    }
  }
  document.body.textContent = `\nRESULTS\n${results.join("\n")}\nEND\n`;
}
