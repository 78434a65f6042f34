/* A theorem in words. Programs, and formulas with programs in them, become nested lists. */
#include "certify/report/statement.h"

#include "certify/report/typeset.h"

/* What is nested more deeply is left in symbols. */
enum { DEEPEST_LIST = 12 };

typedef struct {
  Text *html;
  Pool *pool;
  int depth;
} Layout;

typedef void Part(Layout *layout, const Expr *expr);

static void say(Layout *layout, const char *words) {
  text_format(layout->html, "<span class=\"words\">%s</span> ", words);
}

static void symbols(Layout *layout, const Expr *expr) {
  typeset(layout->html, expr, SIZE_MAX);
  text_add_char(layout->html, ' ');
}

static Exprs operands(const Layout *layout, const Expr *expr, ExprKind connective) {
  Exprs exprs = {0};
  expr_flatten(pool_arena(layout->pool), &exprs, expr, connective);
  return exprs;
}

static void add_list(Layout *layout, const char *style, Exprs items, Part *part) {
  text_format(layout->html, "<ul class=\"%s\">", style);
  layout->depth++;
  for (size_t i = 0; i < items.count; i++) {
    text_add(layout->html, "<li>");
    (layout->depth > DEEPEST_LIST ? symbols : part)(layout, items.items[i]);
    text_add(layout->html, "</li>\n");
  }
  layout->depth--;
  text_add(layout->html, "</ul>");
}

static Part statement_of_program;

static void add_program(Layout *layout, const Expr *program) {
  add_list(layout, "program", operands(layout, program, EXPR_SEQUENCE), statement_of_program);
}

static void add_evolution(Layout *layout, const Expr *ode) {
  say(layout, "let any time pass, perhaps none, with the rates of change");
  Exprs equations = {0};
  FOR_EACH (cell, ode->part[0]) ARENA_PUSH(pool_arena(layout->pool), equations, cell->part[0]);
  add_list(layout, "row", equations, symbols);
  if (ode->part[1]->kind == EXPR_TRUE) return;
  say(layout, "but only while all of this holds, from the start");
  add_list(layout, "row", operands(layout, ode->part[1], EXPR_AND), symbols);
}

static void statement_of_program(Layout *layout, const Expr *program) {
  switch (program->kind) {
  case EXPR_ASSIGN:
  case EXPR_ANY:
    say(layout, "set");
    symbols(layout, program->part[0]);
    say(layout, program->kind == EXPR_ANY ? "to any number" : "to");
    if (program->kind == EXPR_ASSIGN) symbols(layout, program->part[1]);
    break;
  case EXPR_TEST:
    say(layout, "go on only if");
    symbols(layout, program->part[0]);
    break;
  case EXPR_CHOICE: {
    const Exprs options = operands(layout, program, EXPR_CHOICE);
    for (size_t i = 0; i < options.count; i++) {
      say(layout, i == 0 ? "either" : "or");
      add_program(layout, options.items[i]);
    }
    break;
  }
  case EXPR_REPEAT:
    say(layout, "repeat any number of times, perhaps none");
    add_program(layout, program->part[0]);
    break;
  default: add_evolution(layout, program);
  }
}

static Part conjunct;

static void add_formula(Layout *layout, const char *words, const Expr *formula) {
  say(layout, words);
  if (formula->traits & HAS_MODALITY)
    add_list(layout, "facts", operands(layout, formula, EXPR_AND), conjunct);
  else
    symbols(layout, formula);
}

static void add_on_own_line(Layout *layout, const char *words, const Expr *formula) {
  text_add(layout->html, "<div>");
  add_formula(layout, words, formula);
  text_add(layout->html, "</div>");
}

static void conjunct(Layout *layout, const Expr *formula) {
  const Expr *first = formula->part[0];
  const Expr *second = formula->part[1];
  if (formula->kind == EXPR_IMPLIES) {
    add_formula(layout, "if", first);
    add_formula(layout, "then", second);
  } else if (!(formula->traits & HAS_MODALITY)) {
    symbols(layout, formula);
  } else if (expr_is_modality(formula)) {
    say(layout, formula->kind == EXPR_BOX ? "after every run of" : "after at least one run of");
    add_program(layout, first);
    add_formula(layout, "it holds that", second);
  } else if (formula->kind == EXPR_OR) {
    const Exprs options = operands(layout, formula, EXPR_OR);
    for (size_t i = 0; i < options.count; i++)
      add_on_own_line(layout, i == 0 ? "at least one holds:" : "or", options.items[i]);
  } else if (formula->kind == EXPR_EQUIVALENT) {
    add_on_own_line(layout, "this", first);
    add_on_own_line(layout, "holds exactly when", second);
  } else if (formula->kind == EXPR_NOT) {
    add_formula(layout, "it is false that", first);
  } else {
    say(layout, formula->kind == EXPR_FORALL ? "for every" : "for some");
    symbols(layout, first);
    add_formula(layout, "it holds that", second);
  }
}

static void open_part(Layout *layout, const char *heading, const char *lead) {
  text_format(layout->html, "<div class=\"part\"><h4>%s</h4><div><p class=\"lead\">%s</p>", heading,
              lead);
}

static void close_part(Layout *layout) {
  text_add(layout->html, "</div></div>\n");
}

static void add_variables(Layout *layout, const char *words, Set variables) {
  if (!variables) return;
  say(layout, words);
  FOR_EACH_MEMBER (index, variables) {
    typeset(layout->html, pool_variable(layout->pool, index), SIZE_MAX);
    text_add(layout->html, set_next(variables, index + 1) == SET_END ? ". " : ", ");
  }
}

/* Returns what is left of the formula. */
static const Expr *add_assumptions(Layout *layout, const Expr *formula) {
  /* A free variable has every value anyway. */
  while (formula->kind == EXPR_FORALL) formula = formula->part[1];
  Exprs assumptions = {0};
  for (; formula->kind == EXPR_IMPLIES; formula = formula->part[1])
    expr_flatten(pool_arena(layout->pool), &assumptions, formula->part[0], EXPR_AND);
  open_part(layout, "Assumptions",
            assumptions.count > 0
                ? "Take any real values of the variables for which all of this holds."
                : "None. Take any real values of the variables.");
  if (assumptions.count > 0) add_list(layout, "row", assumptions, conjunct);
  close_part(layout);
  return formula;
}

/* Modalities of one kind in a row are one model. Returns what follows them. */
static const Expr *add_model(Layout *layout, const Expr *modality) {
  Arena *arena = pool_arena(layout->pool);
  Exprs statements = {0};
  Set changing = NULL;
  const Expr *rest = modality;
  for (; rest->kind == modality->kind; rest = rest->part[1]) {
    expr_flatten(arena, &statements, rest->part[0], EXPR_SEQUENCE);
    changing = set_union(arena, changing, rest->part[0]->may_bind);
  }
  open_part(layout, "Model",
            "From there the system runs as follows. A run that cannot go on does not count.");
  add_list(layout, "program", statements, statement_of_program);
  text_add(layout->html, "<p class=\"variables\">");
  add_variables(layout, "A run may change", changing);
  add_variables(layout, "It never changes", set_difference(arena, modality->free, changing));
  text_add(layout->html, "</p>");
  close_part(layout);
  return rest;
}

void lay_out_statement(Text *html, Pool *pool, const Expr *statement) {
  Layout layout = {.html = html, .pool = pool};
  const Expr *guarantee = add_assumptions(&layout, statement);
  const char *lead = "Then this holds.";
  if (expr_is_modality(guarantee)) {
    lead = guarantee->kind == EXPR_BOX
               ? "Then this holds at the end of <strong>every</strong> run."
               : "Then there is <strong>at least one</strong> run at whose end this holds.";
    guarantee = add_model(&layout, guarantee);
  }
  open_part(&layout, "Guarantee", lead);
  add_list(&layout, "facts guarantee", operands(&layout, guarantee, EXPR_AND), conjunct);
  close_part(&layout);
}
