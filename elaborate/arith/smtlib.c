/* Goals as SMT-LIB. Its 1/0 is one unspecified real, just as inv(0) is. Roots have to be declared:
   as constants, which solvers do best on, or as functions if a quantifier reaches into one. */
#include "arith/smtlib.h"

#include <string.h>

typedef struct {
  Text *text;
  Pool *pool;
  Exprs order; /* each expression once, parts first */
  Map uses;    /* by id */
  Set bound;   /* the variables of all quantifiers */
  Set exponents, degrees;
  bool root_functions;
} Script;

static const char *const OPERATORS[] = {
    [EXPR_NEGATE] = "-",      [EXPR_ADD] = "+",
    [EXPR_SUBTRACT] = "-",    [EXPR_MULTIPLY] = "*",
    [EXPR_INVERSE] = "/ 1.0", [EXPR_ABS] = "magnitude",
    [EXPR_MIN] = "least",     [EXPR_MAX] = "greatest",
    [EXPR_EQUAL] = "=",       [EXPR_NOT_EQUAL] = "distinct",
    [EXPR_LESS] = "<",        [EXPR_LESS_EQUAL] = "<=",
    [EXPR_GREATER] = ">",     [EXPR_GREATER_EQUAL] = ">=",
    [EXPR_NOT] = "not",       [EXPR_AND] = "and",
    [EXPR_OR] = "or",         [EXPR_IMPLIES] = "=>",
    [EXPR_EQUIVALENT] = "=",  [EXPR_FORALL] = "forall",
    [EXPR_EXISTS] = "exists",
};

static const char PRELUDE[] = "(define-fun magnitude ((a Real)) Real (ite (< a 0.0) (- a) a))\n"
                              "(define-fun least ((a Real) (b Real)) Real (ite (<= a b) a b))\n"
                              "(define-fun greatest ((a Real) (b Real)) Real (ite (>= a b) a b))\n";

static bool is_quantifier(const Expr *expr) {
  return expr->kind == EXPR_FORALL || expr->kind == EXPR_EXISTS;
}

static void visit(Script *script, const Expr *expr) {
  Arena *arena = pool_arena(script->pool);
  const size_t uses = map_get_number(&script->uses, expr->id);
  map_put_number(&script->uses, expr->id, uses + 1);
  if (uses > 0) return;
  if (is_quantifier(expr)) script->bound = set_add(arena, script->bound, expr->part[0]->index);
  for (size_t i = 0; i < 2 && expr->part[i]; i++) visit(script, expr->part[i]);
  if (expr->kind == EXPR_ROOT) script->degrees = set_add(arena, script->degrees, expr->index);
  if (expr->kind == EXPR_ROOT || expr->kind == EXPR_POWER)
    script->exponents = set_add(arena, script->exponents, expr->index);
  PUSH(script->order, expr);
}

static bool is_root_constant(const Script *script, const Expr *expr) {
  return expr->kind == EXPR_ROOT && !script->root_functions;
}

static bool has_name(const Script *script, const Expr *expr) {
  return is_root_constant(script, expr) ||
         (expr->part[0] && map_get_number(&script->uses, expr->id) > 1);
}

/* A named expression is a function of those of its variables that may be bound where it is used. */
static Set parameters_of(const Script *script, const Expr *expr) {
  return set_intersection(pool_arena(script->pool), expr->free, script->bound);
}

static void write_body(const Script *script, const Expr *expr);

static void write_use(const Script *script, const Expr *expr) {
  text_add_char(script->text, ' ');
  if (!has_name(script, expr)) {
    write_body(script, expr);
    return;
  }
  const Set parameters = parameters_of(script, expr);
  text_format(script->text, "%se%u", parameters ? "(" : "", expr->id);
  FOR_EACH_MEMBER (index, parameters)
    text_format(script->text, " $%s", pool_variable(script->pool, index)->name);
  if (parameters) text_add_char(script->text, ')');
}

/* The $ keeps variables apart from every word of SMT-LIB and of this script. */
static void write_body(const Script *script, const Expr *expr) {
  Text *text = script->text;
  switch (expr->kind) {
  case EXPR_NUMBER:
    text_format(text, "%s%s", expr->name, strchr(expr->name, '.') ? "" : ".0");
    return;
  case EXPR_VARIABLE: text_format(text, "$%s", expr->name); return;
  case EXPR_TRUE: text_add(text, "true"); return;
  case EXPR_FALSE: text_add(text, "false"); return;
  case EXPR_POWER: text_format(text, "(power%u", expr->index); break;
  case EXPR_ROOT: text_format(text, "(root%u", expr->index); break;
  default: text_format(text, "(%s", OPERATORS[expr->kind]);
  }
  if (is_quantifier(expr))
    text_format(text, " (($%s Real))", expr->part[0]->name);
  else
    write_use(script, expr->part[0]);
  if (expr->part[1]) write_use(script, expr->part[1]);
  text_add_char(text, ')');
}

static void define_functions(const Script *script) {
  Text *text = script->text;
  text_add(text, PRELUDE);
  FOR_EACH_MEMBER (exponent, script->exponents) {
    text_format(text, "(define-fun power%u ((a Real)) Real %s", exponent, exponent > 1 ? "(*" : "");
    for (uint32_t i = 0; i < exponent; i++) text_add(text, " a");
    text_add(text, exponent > 1 ? "))\n" : exponent == 1 ? ")\n" : "1.0)\n");
  }
  FOR_EACH_MEMBER (degree, script->degrees) {
    text_format(text,
                "(define-fun is-root%u ((r Real) (a Real)) Bool"
                " (=> (>= a 0.0) (and (>= r 0.0) (= (power%u r) a))))\n",
                degree, degree);
    if (script->root_functions)
      text_format(text,
                  "(declare-fun root%u (Real) Real)\n"
                  "(assert (forall ((a Real)) (is-root%u (root%u a) a)))\n",
                  degree, degree, degree);
  }
}

/* Roots of equal numbers are equal, even where nothing else is known of them. */
static void declare_root(const Script *script, size_t place) {
  Text *text = script->text;
  const Expr *root = script->order.items[place];
  text_format(text, "(declare-const e%u Real)\n(assert (is-root%u e%u", root->id, root->index,
              root->id);
  write_use(script, root->part[0]);
  text_add(text, "))\n");
  for (size_t i = 0; i < place; i++) {
    const Expr *other = script->order.items[i];
    if (other->kind != EXPR_ROOT || other->index != root->index) continue;
    text_add(text, "(assert (=> (=");
    write_use(script, root->part[0]);
    write_use(script, other->part[0]);
    text_format(text, ") (= e%u e%u)))\n", root->id, other->id);
  }
}

static void define_shared(const Script *script, const Expr *expr) {
  text_format(script->text, "(define-fun e%u (", expr->id);
  const Set parameters = parameters_of(script, expr);
  FOR_EACH_MEMBER (index, parameters)
    text_format(script->text, "($%s Real)", pool_variable(script->pool, index)->name);
  text_format(script->text, ") %s ", expr_sort(expr) == SORT_TERM ? "Real" : "Bool");
  write_body(script, expr);
  text_add(script->text, ")\n");
}

static void write_declarations(Script *script, Set variables) {
  for (size_t i = 0; i < script->order.count; i++) {
    const Expr *expr = script->order.items[i];
    /* A radicand is written more than once, so it gets a name. */
    if (expr->kind == EXPR_ROOT) visit(script, expr->part[0]);
    if (expr->kind == EXPR_ROOT && set_meets(expr->free, script->bound))
      script->root_functions = true;
  }
  text_format(script->text, "(set-logic %s%sNRA)\n", script->bound ? "" : "QF_",
              script->root_functions ? "UF" : "");
  define_functions(script);
  FOR_EACH_MEMBER (index, variables)
    text_format(script->text, "(declare-const $%s Real)\n",
                pool_variable(script->pool, index)->name);
  for (size_t i = 0; i < script->order.count; i++) {
    const Expr *expr = script->order.items[i];
    if (is_root_constant(script, expr))
      declare_root(script, i);
    else if (has_name(script, expr))
      define_shared(script, expr);
  }
}

void smtlib_write(Text *text, const Goal *goal) {
  Script script = {.text = text, .pool = goal_pool(goal)};
  VECTOR(const Formula *) formulas = {0};
  Set variables = NULL;
  FOR_EACH_FORMULA (formula, &goal->sequent, IN_ALL) {
    if (formula->expr->traits & HAS_MODALITY) continue;
    PUSH(formulas, formula);
    visit(&script, formula->expr);
    variables = set_union(pool_arena(script.pool), variables, formula->expr->free);
  }
  write_declarations(&script, variables);
  while (formulas.count > 0) {
    const Formula *formula = formulas.items[--formulas.count];
    text_add(text, formula_on_right(formula) ? "(assert (not" : "(assert");
    write_use(&script, formula->expr);
    text_add(text, formula_on_right(formula) ? "))\n" : ")\n");
  }
  text_add(text, "(check-sat)\n");
  free(formulas.items);
  free(script.order.items);
  map_release(&script.uses);
}
