// Makes each proof explorable: its source, its tree of steps, their goals and their witnesses.
// The data comes from certify/report/data.c. Every string in it is already HTML.
"use strict";

const ROW_HEIGHT = 24;
const LONGEST_FORMULA = 300000; // characters of markup
const LONGEST_IN_A_ROW = 5000;
const MOST_FORMULAS = 200;
const MOST_VISITS = 40;
const RELATIONS = ["= 0", "≥ 0", "&gt; 0"];
const RULES = JSON.parse(document.getElementById("rules").textContent)
  .map(([name, title, meaning]) => ({ name, title, meaning }));

const plural = (count, word) => `${count} ${word}${count === 1 ? "" : "s"}`;

// ---- The data ----

// Steps and expressions count from 1, so index 0 of each is a stand-in.
function readProof(json) {
  const data = JSON.parse(json);
  const steps = [{ premises: [] }];
  const branches = data.branches.map(([first, last, level, title, family]) =>
    ({ first, last, level, title, family, steps: [] }));
  const visits = new Map(); // from a source line to the steps at which the proof comes to it
  for (const [rule, parent, branch, line, at, other, subject, changes, identity, lines] of data.steps) {
    const step = {
      number: steps.length, rule: RULES[rule], parent: steps[parent], branch: branches[branch],
      line, subject, identity, premises: [],
      changes: changes.map(([label, right, expression, name]) => ({ label, right, expression, name })),
      lines: lines?.map(([kind, relation, label, term, operand, uses, weights]) =>
        ({ kind, relation, label, term, operand, uses, weights })),
    };
    step.uses = new Set([at, other, ...(step.lines ?? []).map((each) => each.label)]);
    steps.push(step);
    step.parent.premises.push(step);
    step.branch.steps.push(step);
    if (!line || line === step.parent.line) continue;
    if (!visits.has(line)) visits.set(line, []);
    visits.get(line).push(step);
  }
  return {
    steps, branches, visits, complete: data.steps.length === data.stepCount,
    forms: data.forms.map((form) => form.split("$")), expressions: [null, ...data.expressions],
  };
}

// From labels to formulas.
function goalOf(step) {
  const path = [];
  for (; step.changes; step = step.parent) path.push(step);
  const goal = new Map();
  for (const { parent, changes } of path.reverse()) {
    for (const change of changes) {
      // A fact keeps its name when its variables are renamed, but not when it is taken apart.
      const renamed = !parent.uses?.has(change.label) || parent.rule.name === "swap";
      const name = change.name ?? (renamed ? goal.get(change.label)?.name : undefined);
      if (change.right === undefined) goal.delete(change.label);
      else goal.set(change.label, { ...change, name });
    }
  }
  return goal;
}

// Null if it is too long. An expression may be deeper than the call stack.
function markupOf(proof, expression, limit) {
  let markup = "";
  for (const pending = [expression]; pending.length > 0;) {
    const next = pending.pop();
    if (next === 0 || markup.length > limit) return null;
    if (typeof next === "string") {
      markup += next;
      continue;
    }
    const [form, ...parts] = proof.expressions[next];
    const pieces = proof.forms[form];
    for (let i = parts.length; i > 0; i--) pending.push(pieces[i], parts[i - 1]);
    pending.push(pieces[0]);
  }
  return markup;
}

function math(proof, expression, after = "", limit = LONGEST_FORMULA) {
  const markup = markupOf(proof, expression, limit);
  if (markup === null) return `<span class="omitted">too long to show</span>${after}`;
  return `<span class="math">${markup}${after}</span>`;
}

// On one line, and without markup.
function briefly(proof, expression) {
  const markup = markupOf(proof, expression, LONGEST_IN_A_ROW) ?? "";
  return `<span class="math">${markup.replace(/<(?!\/?var>)[^>]*>/g, "")}</span>`;
}

// ---- Goals and witnesses ----

const stepButton = (step, text, attributes = "") =>
  `<button data-step="${step.number}" ${attributes}>${text}</button>`;

function formulasHtml(proof, formulas, used) {
  const limit = Math.max(LONGEST_IN_A_ROW, 3 * LONGEST_FORMULA / formulas.length);
  const shown = formulas.slice(0, MOST_FORMULAS).map(({ label, right, expression, name }) => `
    <div class="formula${used?.has(label) ? " used" : ""}">
      <span class="count">${right ? "to show" : "given"} #${label}</span>
      <span>${math(proof, expression, "", Math.min(limit, LONGEST_FORMULA))}</span>
      ${name ? `<span class="note" title="Annotation, not checked">${name}</span>` : ""}
    </div>`);
  const more = formulas.length - shown.length;
  return shown.join("") + (more > 0 ? `<p class="omitted">${more} more are not listed.</p>` : "");
}

const inOrder = (formulas) => [...formulas].sort((a, b) => a.right - b.right || a.label - b.label);

function goalHtml(proof, step, goal) {
  const FEW = 8;
  const formulas = inOrder(goal.values());
  const fold = formulas.length > FEW;
  const aside = (formula) => fold && !formula.right && !step.uses.has(formula.label);
  const others = formulas.filter(aside);
  const wanted = formulas.filter((formula) => formula.right).length;
  const aim = wanted === 0 ? "what is given cannot all hold"
    : `if all that is given holds, so does ${wanted > 1 ? "at least one formula" : "the formula"} to show`;
  return `<h5>The goal: ${aim}</h5>` + (others.length === 0 ? "" : `
    <details><summary>${others.length} given that this step does not use</summary>
      ${formulasHtml(proof, others)}</details>`) +
    formulasHtml(proof, formulas.filter((formula) => !aside(formula)), step.uses);
}

function premiseHtml(proof, premise) {
  const dropped = premise.changes.filter((change) => change.right === undefined);
  const put = premise.changes.filter((change) => change.right !== undefined);
  const title = premise.branch.first === premise.number ? premise.branch.title : "The proof goes on";
  const labels = dropped.map((change) => `#${change.label}`).reverse().join(", ");
  return `<div class="premise">${title}: ${stepButton(premise, `step ${premise.number}`)}
    ${formulasHtml(proof, inOrder(put))}
    ${labels ? `<p class="count">Dropped: ${labels}</p>` : ""}</div>`;
}

function reasonHtml(proof, line, goal) {
  const uses = line.uses.map((number) => `(${number})`);
  switch (line.kind) {
    case "fact": {
      const { right, expression } = goal.get(line.label);
      return `#${line.label} is ${right ? "supposed false" : "given"}: ${math(proof, expression)}`;
    }
    case "square": return `the square of ${math(proof, line.operand)}`;
    case "product": return uses.join(" times ");
    case "multiple": return `${uses[0]} times ${math(proof, line.operand)}`;
    default: return uses.map((use, i) =>
      line.weights[i] === "1" ? use : `${line.weights[i]} times ${use}`).join(" + ");
  }
}

function witnessHtml(proof, step, goal) {
  if (!step.lines) return `<p class="omitted">The witness is too large to show.</p>`;
  const last = step.lines[step.lines.length - 1];
  const rows = step.lines.map((line, i) => `
    <tr><th scope="row">(${i + 1})</th><td>${reasonHtml(proof, line, goal)}</td>
    <td>${math(proof, line.term, ` ${RELATIONS[line.relation]}`)}</td></tr>`);
  return `<h5>The witness: multiply out the left side to check it</h5>
    <div class="identity">${math(proof, step.identity, " = ")}${math(proof, last.term)}</div>
    <p>Were the goal false, that left side would be
      ${["zero", "at least zero", "greater than zero"][last.relation]}, as the lines below show.
      It is not, so the goal holds. In multiplying out, treat each reciprocal of a variable term,
      root, absolute value, minimum and maximum as a letter of its own.</p>
    <table><thead><tr><th>Line</th><th>From</th><th>Multiplied out</th></tr></thead>
    <tbody>${rows.join("")}</tbody></table>`;
}

function visitsHtml(proof, step) {
  const visits = proof.visits.get(step.line);
  if (!visits) return "";
  const current = visits.findLastIndex((visit) => visit.number <= step.number);
  const from = Math.max(0, Math.min(current - MOST_VISITS / 2, visits.length - MOST_VISITS));
  const buttons = visits.slice(from, from + MOST_VISITS).map((visit) =>
    stepButton(visit, `step ${visit.number}`, `aria-current="${visit === visits[current]}"`));
  return `<nav class="note">By the annotations this is from source line ${step.line}, which the
    proof comes to at ${from > 0 ? "…" : ""} ${buttons.join("")}
    ${from + MOST_VISITS < visits.length ? "…" : ""}</nav>`;
}

function detailHtml(proof, step) {
  const goal = goalOf(step);
  const move = (by, text) => `<button data-step="${step.number + by}" data-move="${by}"
    ${proof.steps[step.number + by]?.rule ? "" : "disabled"}>${text}</button>`;
  let outcome = step.premises.map((premise) => premiseHtml(proof, premise)).join("");
  if (outcome) outcome = `<h5>What is left: the same goal, with these formulas new or changed</h5>${outcome}`;
  if (step.rule.name === "arith") outcome = witnessHtml(proof, step, goal);
  if (!proof.complete) outcome += `<p class="omitted">Steps after ${proof.steps.length - 1} are not shown.</p>`;
  return `<header><h4>Step ${step.number}: ${step.rule.title} <code>${step.rule.name}</code></h4>
    ${move(-1, "Previous")}${move(1, "Next")}</header>
    <p>${step.rule.meaning}</p>${visitsHtml(proof, step)}${goalHtml(proof, step, goal)}${outcome}`;
}

// ---- The tree ----

// Its items are steps and branches. Only the rows in view are in the document.
class Tree {
  constructor(element, proof, id, choose) {
    Object.assign(this, { element, proof, id, choose, open: new Set(), rows: [], current: null });
    element.addEventListener("scroll", () => this.draw());
    element.addEventListener("keydown", (event) => this.press(event));
    element.addEventListener("click", (event) => {
      const item = this.rows[event.target.closest("[data-row]")?.dataset.row];
      if (item) this.activate(item);
    });
  }

  static opener(branch, proof) {
    return proof.steps[branch.first].parent;
  }

  list() {
    this.rows = [];
    for (const pending = [...this.proof.branches[0].steps].reverse(); pending.length > 0;) {
      const item = pending.pop();
      this.rows.push(item);
      const below = item.rule
        ? item.premises.map((premise) => premise.branch).filter((branch) => branch !== item.branch)
        : this.open.has(item) ? item.steps : [];
      for (let i = below.length; i-- > 0;) pending.push(below[i]);
    }
    this.element.firstChild.style.height = `${this.rows.length * ROW_HEIGHT}px`;
  }

  rowHtml(item, row) {
    const level = item.rule ? 2 * item.branch.level : 2 * item.level - 1;
    const ofLine = item.line && item.line === this.current.line;
    const content = item.rule
      ? `<span class="count">${item.number}</span> ${item.rule.title} ${briefly(this.proof, item.subject)}`
      : `<span class="swatch ${item.family}">${item.title}</span>
         <span class="count">${plural(item.last + 1 - item.first, "step")}</span>`;
    return `<div role="treeitem" id="${this.id}-row-${row}" data-row="${row}" aria-level="${level + 1}"
      aria-selected="${item === this.current}" class="${ofLine ? "of-line" : ""}"
      ${item.rule ? "" : `aria-expanded="${this.open.has(item)}"`}
      style="top: ${row * ROW_HEIGHT}px; padding-left: ${8 + Math.min(level, 30) * 7}px">${content}</div>`;
  }

  draw() {
    const SPARE = 10;
    const from = Math.max(0, Math.floor(this.element.scrollTop / ROW_HEIGHT) - SPARE);
    const count = Math.ceil(this.element.clientHeight / ROW_HEIGHT) + 2 * SPARE;
    this.element.firstChild.innerHTML =
      this.rows.slice(from, from + count).map((item, i) => this.rowHtml(item, from + i)).join("");
  }

  // Opens the branches round the item, and makes it the current one.
  reveal(item) {
    this.current = item;
    let step = item.rule ? item : Tree.opener(item, this.proof);
    for (; step.branch.level > 0; step = Tree.opener(step.branch, this.proof)) this.open.add(step.branch);
    this.list();
    const row = this.rows.indexOf(item);
    bringIntoView(this.element, row * ROW_HEIGHT, ROW_HEIGHT);
    this.element.setAttribute("aria-activedescendant", `${this.id}-row-${row}`);
    this.draw();
  }

  go(item) {
    this.choose(item.rule ? item : item.steps[0], item);
  }

  activate(item) {
    if (!item.rule && !this.open.delete(item)) this.open.add(item);
    this.go(item);
  }

  press(event) {
    const item = this.current;
    const row = this.rows.indexOf(item);
    const page = Math.floor(this.element.clientHeight / ROW_HEIGHT) - 1;
    const move = (by) => this.go(this.rows[Math.max(0, Math.min(row + by, this.rows.length - 1))]);
    const leave = () => {
      const outer = item.rule ? item.branch : Tree.opener(item, this.proof);
      if (outer.level !== 0) this.go(outer);
    };
    dispatchKey(event, {
      ArrowUp: () => move(-1),
      ArrowDown: () => move(1),
      PageUp: () => move(-page),
      PageDown: () => move(page),
      Home: () => move(-Infinity),
      End: () => move(Infinity),
      ArrowRight: () => (item.rule || this.open.has(item) ? move(1) : this.activate(item)),
      ArrowLeft: () => (this.open.has(item) ? this.activate(item) : leave()),
      Enter: () => this.activate(item),
      " ": () => this.activate(item),
    });
  }
}

function dispatchKey(event, actions) {
  if (event.altKey || event.ctrlKey || event.metaKey || !actions[event.key]) return;
  event.preventDefault();
  actions[event.key]();
}

// Scrolls the pane, and never the page.
function bringIntoView(pane, top, height) {
  if (top >= pane.scrollTop && top + height <= pane.scrollTop + pane.clientHeight) return;
  pane.scrollTop = top - pane.clientHeight / 3;
}

// ---- One proof ----

class Explorer {
  constructor(article) {
    const find = (selector) => article.querySelector(selector);
    this.proof = readProof(find("script").textContent);
    this.detail = find(".detail");
    this.source = find(".source");
    this.tree = new Tree(find(".tree"), this.proof, article.id, (step, item) => this.choose(step, item));
    this.cursor = document.createElementNS(find(".shape").namespaceURI, "line");
    this.cursor.setAttribute("y2", "100%");
    find(".shape").append(this.cursor);
    this.markSource(article.id);
    for (const cell of article.querySelectorAll("td[data-step]"))
      cell.innerHTML = stepButton({ number: cell.dataset.step }, cell.dataset.step);
    article.addEventListener("click", (event) => this.follow(event.target.closest("[data-step]")));
    const witnesses = find(".witnesses");
    witnesses.addEventListener("toggle", (event) => this.fillWitnesses(event.target), true);
    this.choose(this.proof.steps[1]);
  }

  markSource(id) {
    this.lines = new Map();
    for (const element of this.source.querySelectorAll("[data-line]")) {
      const line = Number(element.dataset.line);
      if (!this.proof.visits.has(line)) continue;
      this.lines.set(line, element);
      element.id = `${id}-line-${line}`;
      element.setAttribute("role", "option");
      element.addEventListener("click", () => this.choose(this.proof.visits.get(line)[0]));
    }
    if (this.lines.size === 0) return;
    this.source.setAttribute("role", "listbox");
    this.source.addEventListener("keydown", (event) => this.pressInSource(event));
  }

  pressInSource(event) {
    const { line, number } = this.step;
    const lines = [...this.lines.keys()];
    const visits = this.proof.visits.get(line) ?? [];
    const go = (step) => step && this.choose(step);
    const goToLine = (wanted) => go(this.proof.visits.get(wanted)?.[0]);
    dispatchKey(event, {
      ArrowDown: () => goToLine(lines.find((other) => other > line)),
      ArrowUp: () => goToLine(lines.findLast((other) => other < line)),
      ArrowRight: () => go(visits.find((visit) => visit.number > number)),
      ArrowLeft: () => go(visits.findLast((visit) => visit.number < number)),
    });
  }

  // A button in the detail is about to be replaced, so the focus needs somewhere to go.
  follow(link) {
    if (!link) return;
    const inDetail = this.detail.contains(link);
    this.choose(this.proof.steps[link.dataset.step]);
    const same = this.detail.querySelector(`[data-move="${link.dataset.move}"]:enabled`);
    (same ?? this.tree.element).focus({ preventScroll: true });
    if (!inDetail) this.tree.element.scrollIntoView({ block: "nearest" });
  }

  choose(step, item = step) {
    this.lines.get(this.step?.line)?.setAttribute("aria-selected", "false");
    this.step = step;
    this.tree.reveal(item);
    this.detail.innerHTML = detailHtml(this.proof, step);
    const x = `${100 * (step.number - 0.5) / (this.proof.steps.length - 1)}%`;
    this.cursor.setAttribute("x1", x);
    this.cursor.setAttribute("x2", x);
    const line = this.lines.get(step.line);
    this.source.setAttribute("aria-activedescendant", line?.id ?? "");
    if (!line) return;
    line.setAttribute("aria-selected", "true");
    bringIntoView(this.source, line.offsetTop, line.offsetHeight);
  }

  // The list, and each witness in it, is filled when it is first opened.
  fillWitnesses(details) {
    if (details.children.length > 1) return;
    const { proof } = this;
    const step = proof.steps[details.dataset.witness];
    const entry = (each) => `<details data-witness="${each.number}"><summary>Step ${each.number}
      ${each.line ? `<span class="note">source line ${each.line}</span>` : ""}</summary></details>`;
    details.insertAdjacentHTML("beforeend", step
      ? `<div class="checked">${witnessHtml(proof, step, goalOf(step))}</div>`
      : proof.steps.filter((each) => each.rule?.name === "arith").map(entry).join("") || "<p>None.</p>");
  }
}

// ---- The page ----

// A proof's data is read only when the reader comes near it.
const waiting = new Set(document.querySelectorAll(".proof"));
const wake = (article) => waiting.delete(article) && new Explorer(article);
const nearby = new IntersectionObserver((entries) => {
  for (const entry of entries) if (entry.isIntersecting) wake(entry.target);
}, { rootMargin: "300px" });

document.body.classList.add("scripted");
for (const article of waiting) {
  nearby.observe(article);
  article.addEventListener("focusin", () => wake(article));
}

addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll(".exact:not([open]), .notation:not([open])");
  for (const details of folded) details.open = true;
  addEventListener("afterprint", () => folded.forEach((details) => (details.open = false)), { once: true });
});
