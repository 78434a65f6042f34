/* Matching patterns. Variables are compared by the values that they stand for, so it makes no
   difference whether the sequent has a variable or its ghost. */
#include "kaisar/match.h"

#include "kaisar/implicit.h"
#include "kaisar/message.h"
#include "kaisar/trace.h"
#include "logic/substitute.h"

enum { MOST_STEPS = 200000, MOST_UNFOLDINGS = 12, MOST_STATEMENTS_TO_REGROUP = 64 };

/* The variables of two quantifiers that have been matched. */
typedef struct Pair {
  const Expr *pattern, *subject;
  const struct Pair *outer;
} Pair;

/* The binders that enclose the two expressions. Within an ODE its variables count as free, with
   the values that they start from. */
typedef struct {
  Set in_pattern, in_subject;
  const Pair *pairs;
  unsigned unfoldings;
} Binders;

typedef struct {
  Scope *scope;
  Leniency leniency;
  size_t steps;
  size_t agreed, most_agreed;    /* how far the match has come: now, and at its best failure */
  const Expr *pattern, *subject; /* of that failure */
} Matcher;

/* A run of the operands of a chain. */
typedef struct {
  const Expr *const *items;
  size_t count;
} Run;

static bool match(Matcher *matcher, const Expr *pattern, const Expr *subject, Binders binders);

void match_bind(Scope *scope, const Expr *name, const Expr *value) {
  scope->bindings = trie_put(scope->arena, scope->bindings, name->id, value);
  FOR_EACH_MEMBER (index, value->free) {
    const Expr *variable = pool_variable(scope->pool, index);
    if (!trace_is_value(scope, variable))
      survey_name_for_ever(&scope->shared->survey, trace_name(scope, variable)->free);
  }
}

static bool match_name(Matcher *matcher, const Expr *name, const Expr *subject, Binders binders) {
  Scope *scope = matcher->scope;
  const Expr *value = trie_get(scope->bindings, name->id);
  if (value) return match(matcher, value, subject, binders);
  /* A bound variable has no one value here to keep. */
  const Set bound = set_union(scope->arena, binders.in_subject, subject->may_bind);
  match_bind(scope, name, trace_freeze(scope, subject, bound));
  return true;
}

static bool same_variable(const Scope *scope, const Expr *pattern, const Expr *subject,
                          Binders binders) {
  for (const Pair *pair = binders.pairs; pair; pair = pair->outer)
    if (pair->pattern == pattern || pair->subject == subject)
      return pair->pattern == pattern && pair->subject == subject;
  const bool bound = set_has(binders.in_pattern, pattern->index);
  if (!set_has(binders.in_subject, subject->index))
    return !bound && trace_value(scope, pattern) == trace_value(scope, subject);
  return trace_name(scope, pattern) == trace_name(scope, subject) &&
         (bound || pattern == subject || !trace_is_value(scope, pattern));
}

static size_t count_free(const Scope *scope, const Expr *variables, const Expr *subject,
                         Binders binders) {
  size_t count = 0;
  FOR_EACH (cell, variables) {
    bool found = false;
    FOR_EACH_MEMBER (index, subject->free)
      found |= same_variable(scope, cell->part[0], pool_variable(scope->pool, index), binders);
    count += found;
  }
  return count;
}

/* Any power, as the parser spells it: inv(root(a))^k, where each of the three may be absent. */
static bool match_power(Matcher *matcher, const Expr *pattern, const Expr *subject,
                        Binders binders) {
  static const ExprKind LAYERS[] = {EXPR_POWER, EXPR_INVERSE, EXPR_ROOT};
  fmpq_t exponent;
  fmpq_init(exponent);
  slong numerator = 1;
  bool matched = false;
  const Trie bindings = matcher->scope->bindings;
  for (size_t i = 0; !matched && i < COUNT_OF(LAYERS); i++) {
    if (subject->kind != LAYERS[i]) continue;
    if (subject->kind == EXPR_POWER) numerator = subject->index;
    if (subject->kind == EXPR_INVERSE) numerator = -numerator;
    fmpq_set_si(exponent, numerator, subject->kind == EXPR_ROOT ? subject->index : 1);
    subject = subject->part[0];
    matcher->scope->bindings = bindings;
    matched =
        match(matcher, pattern->part[0], subject, binders) &&
        match(matcher, pattern->part[1], expr_rational(matcher->scope->pool, exponent), binders);
  }
  fmpq_clear(exponent);
  return matched;
}

static Binders under(const Matcher *matcher, Binders binders, Set in_pattern, Set in_subject) {
  binders.in_pattern = set_union(matcher->scope->arena, binders.in_pattern, in_pattern);
  binders.in_subject = set_union(matcher->scope->arena, binders.in_subject, in_subject);
  return binders;
}

static Binders behind(const Matcher *matcher, Binders binders, const Expr *pattern,
                      const Expr *subject) {
  return under(matcher, binders, pattern->may_bind, subject->may_bind);
}

static bool match_quantifier(Matcher *matcher, const Expr *pattern, const Expr *subject,
                             Binders binders) {
  const Pair pair = {pattern->part[0], subject->part[0], binders.pairs};
  binders = under(matcher, binders, pair.pattern->free, pair.subject->free);
  if (pair.pattern->kind == EXPR_VARIABLE)
    binders.pairs = &pair;
  else if (!match(matcher, pair.pattern, pair.subject, binders))
    return false;
  return match(matcher, pattern->part[1], subject->part[1], binders);
}

static bool is_open(const Expr *pattern) {
  return pattern->kind >= EXPR_WILDCARD && pattern->kind != EXPR_ANY_POWER;
}

static const Expr *join(const Matcher *matcher, ExprKind connective, Run run) {
  Pool *pool = matcher->scope->pool;
  return connective == EXPR_LIST && run.count > 1
             ? expr_list(pool, run.items, run.count)
             : expr_join(pool, connective, run.items, run.count);
}

static Run drop(Run run, size_t count) {
  return (Run){run.items + count, run.count - count};
}

/* Each pattern takes one operand. One that has no shape of its own may take several. */
static bool match_runs(Matcher *matcher, ExprKind connective, Run patterns, Run subjects,
                       Binders binders) {
  if (patterns.count == 0) return subjects.count == 0;
  if (subjects.count < patterns.count) return false;
  const Expr *pattern = patterns.items[0];
  const size_t most = is_open(pattern) ? subjects.count - patterns.count + 1 : 1;
  const Trie bindings = matcher->scope->bindings;
  for (size_t taken = patterns.count == 1 ? most : 1; taken <= most; taken++) {
    if ((matcher->steps += taken) > MOST_STEPS) break;
    const Expr *subject = join(matcher, connective, (Run){subjects.items, taken});
    const Binders later =
        connective == EXPR_SEQUENCE ? behind(matcher, binders, pattern, subject) : binders;
    if (match(matcher, pattern, subject, binders) &&
        match_runs(matcher, connective, drop(patterns, 1), drop(subjects, taken), later))
      return true;
    matcher->scope->bindings = bindings;
  }
  return false;
}

static Run operands(const Matcher *matcher, const Expr *expr, ExprKind connective) {
  Exprs items = {0};
  if (connective != EXPR_LIST) expr_flatten(matcher->scope->arena, &items, expr, connective);
  for (; connective == EXPR_LIST && expr; expr = expr->part[1]) {
    const Run inner = expr->part[0]->kind == EXPR_LIST ? operands(matcher, expr->part[0], EXPR_LIST)
                                                       : (Run){expr->part, 1};
    for (size_t i = 0; i < inner.count; i++)
      ARENA_PUSH(matcher->scope->arena, items, inner.items[i]);
  }
  return (Run){items.items, items.count};
}

static bool match_chain(Matcher *matcher, const Expr *pattern, const Expr *subject,
                        Binders binders) {
  const ExprKind connective = pattern->kind;
  return match_runs(matcher, connective, operands(matcher, pattern, connective),
                    operands(matcher, subject, connective), binders);
}

static bool match_parts(Matcher *matcher, const Expr *pattern, const Expr *subject, Binders first,
                        Binders second) {
  return (!pattern->part[0] || match(matcher, pattern->part[0], subject->part[0], first)) &&
         (!pattern->part[1] || match(matcher, pattern->part[1], subject->part[1], second));
}

static bool match_shape(Matcher *matcher, const Expr *pattern, const Expr *subject,
                        Binders binders) {
  if (pattern->kind != subject->kind) return false;
  const Trie bindings = matcher->scope->bindings;
  const Binders inside = behind(matcher, binders, pattern, subject);
  switch (pattern->kind) {
  case EXPR_NUMBER: return pattern == subject;
  case EXPR_VARIABLE: return same_variable(matcher->scope, pattern, subject, binders);
  case EXPR_FORALL:
  case EXPR_EXISTS: return match_quantifier(matcher, pattern, subject, binders);
  case EXPR_ASSIGN: return match_parts(matcher, pattern, subject, inside, binders);
  case EXPR_LIST: return match_chain(matcher, pattern, subject, binders);
  case EXPR_ANY:
  case EXPR_REPEAT: return match_parts(matcher, pattern, subject, inside, inside);
  case EXPR_BOX:
  case EXPR_DIAMOND:
    return match_parts(matcher, pattern, subject, binders,
                       behind(matcher, binders, pattern->part[0], subject->part[0]));
  case EXPR_SEQUENCE:
    if (match_parts(matcher, pattern, subject, binders,
                    behind(matcher, binders, pattern->part[0], subject->part[0])))
      return true;
    break;
  case EXPR_AND:
  case EXPR_OR:
  case EXPR_CHOICE:
    if (match_parts(matcher, pattern, subject, binders, binders)) return true;
    break;
  default:
    return pattern->index == subject->index &&
           match_parts(matcher, pattern, subject, binders, binders);
  }
  matcher->scope->bindings = bindings;
  return match_chain(matcher, pattern, subject, binders);
}

/* What a free variable was assigned, or NULL. */
static const Expr *assigned_term(const Scope *scope, const Expr *expr, Set bound) {
  if (expr->kind != EXPR_VARIABLE || set_has(bound, expr->index)) return NULL;
  return trace_ghost(scope, trace_value(scope, expr))->term;
}

static bool match_assigned(Matcher *matcher, const Expr *pattern, const Expr *subject,
                           Binders binders) {
  if (++binders.unfoldings > MOST_UNFOLDINGS) return false;
  const Scope *scope = matcher->scope;
  const Set shadowed = trace_is_value(scope, pattern) ? NULL : binders.in_subject;
  const Expr *for_pattern =
      assigned_term(scope, pattern, set_union(scope->arena, binders.in_pattern, shadowed));
  const Expr *for_subject = assigned_term(scope, subject, binders.in_subject);
  /* The later value may have been made from the earlier, and not the other way round. */
  if (for_pattern &&
      (!for_subject || trace_value(scope, pattern)->id > trace_value(scope, subject)->id))
    return match(matcher, for_pattern, subject, binders);
  return for_subject && match(matcher, pattern, for_subject, binders);
}

/* Lets the pattern's program take any number of the statements under the subject's modalities. */
static bool match_statements(Matcher *matcher, const Expr *pattern, const Expr *subject,
                             Binders binders) {
  Scope *scope = matcher->scope;
  Exprs statements = {0};
  for (; subject->kind == pattern->kind; subject = subject->part[1])
    expr_flatten(scope->arena, &statements, subject->part[0], EXPR_SEQUENCE);
  const Run all = {statements.items, statements.count};
  const Trie bindings = scope->bindings;
  for (size_t taken = 1; taken <= all.count && taken <= MOST_STATEMENTS_TO_REGROUP; taken++) {
    const Expr *first = join(matcher, EXPR_SEQUENCE, (Run){all.items, taken});
    scope->bindings = bindings;
    if (!match(matcher, pattern->part[0], first, binders)) continue;
    const Expr *rest = taken == all.count
                           ? subject
                           : expr_make(scope->pool, pattern->kind,
                                       join(matcher, EXPR_SEQUENCE, drop(all, taken)), subject);
    if (match(matcher, pattern->part[1], rest, behind(matcher, binders, pattern->part[0], first)))
      return true;
  }
  return false;
}

/* The pattern has all the equations, in any order, and may leave out the domain. */
static bool match_equations(Matcher *matcher, const Expr *pattern, const Expr *subject,
                            Binders binders) {
  size_t found = 0;
  bool takes_rest = false;
  FOR_EACH (wanted, pattern->part[0]) {
    const Expr *cell = subject->part[0];
    while (cell && !match(matcher, wanted->part[0], cell->part[0], binders)) cell = cell->part[1];
    if (!cell) return false;
    found++;
    takes_rest |= is_open(wanted->part[0]);
  }
  const size_t count = expr_list_length(subject->part[0]);
  return (found == count || (takes_rest && found < count)) &&
         (pattern->part[1]->kind == EXPR_TRUE ||
          match(matcher, pattern->part[1], subject->part[1], binders));
}

static bool match_polynomials(const Matcher *matcher, const Expr *pattern, const Expr *subject) {
  const Scope *scope = matcher->scope;
  return matcher->leniency == MATCH_AS_POLYNOMIALS && !(pattern->traits & HAS_PATTERN) &&
         term_equivalent(scope->pool, trace_freeze(scope, pattern, NULL),
                         trace_freeze(scope, subject, NULL));
}

static bool match_meaning(Matcher *matcher, const Expr *pattern, const Expr *subject,
                          Binders binders) {
  Pool *pool = matcher->scope->pool;
  const Trie bindings = matcher->scope->bindings;
  if (expr_sort(subject) == SORT_TERM)
    return expr_sort(pattern) == SORT_TERM && (match_polynomials(matcher, pattern, subject) ||
                                               match_assigned(matcher, pattern, subject, binders));
  if (pattern->kind == EXPR_ODE && subject->kind == EXPR_ODE)
    return pattern->part[0]->kind == EXPR_LIST &&
           match_equations(matcher, pattern, subject, binders);
  if (pattern->kind == subject->kind && expr_is_modality(pattern) &&
      match_statements(matcher, pattern, subject, binders))
    return true;
  matcher->scope->bindings = bindings;
  const Expr *plainer = implicit_reading(pool, subject);
  if (plainer) return match(matcher, pattern, plainer, binders);
  plainer = implicit_reading(pool, pattern);
  return plainer && match(matcher, plainer, subject, binders);
}

static bool is_renaming(const Pair *pairs) {
  return pairs && (pairs->pattern != pairs->subject || is_renaming(pairs->outer));
}

static bool match_node(Matcher *matcher, const Expr *pattern, const Expr *subject,
                       Binders binders) {
  Scope *scope = matcher->scope;
  const Expr *first = pattern->part[0];
  const Expr *second = pattern->part[1];
  switch (pattern->kind) {
  case EXPR_WILDCARD: return true;
  case EXPR_PATTERN_NAME: return match_name(matcher, pattern, subject, binders);
  case EXPR_ANY_POWER: return match_power(matcher, pattern, subject, binders);
  case EXPR_MENTIONS: return count_free(scope, first, subject, binders) == expr_list_length(first);
  case EXPR_OMITS: return count_free(scope, first, subject, binders) == 0;
  case EXPR_UNION:
    return match(matcher, first, subject, binders) || match(matcher, second, subject, binders);
  case EXPR_INTER:
    return match(matcher, first, subject, binders) && match(matcher, second, subject, binders);
  case EXPR_EXCEPT: return !match(matcher, first, subject, binders);
  default: break;
  }
  if (pattern->bare == subject->bare && !is_renaming(binders.pairs)) return true;
  const Trie bindings = scope->bindings;
  if (match_shape(matcher, pattern, subject, binders)) return true;
  scope->bindings = bindings;
  return matcher->leniency != MATCH_AS_WRITTEN && match_meaning(matcher, pattern, subject, binders);
}

/* A match that fails binds nothing. */
static bool match(Matcher *matcher, const Expr *pattern, const Expr *subject, Binders binders) {
  if (!subject || ++matcher->steps > MOST_STEPS) return false;
  const Trie bindings = matcher->scope->bindings;
  const size_t agreed = ++matcher->agreed;
  if (match_node(matcher, pattern, subject, binders)) return true;
  matcher->scope->bindings = bindings;
  const bool is_name = pattern->kind == EXPR_PATTERN_NAME && matcher->subject == subject;
  if (agreed > matcher->most_agreed || is_name) {
    matcher->most_agreed = matcher->agreed;
    matcher->pattern = pattern;
    matcher->subject = subject;
  }
  matcher->agreed = agreed - 1;
  return false;
}

bool match_with(Scope *scope, const Expr *pattern, const Expr *subject, Leniency leniency) {
  return match(&(Matcher){.scope = scope, .leniency = leniency}, pattern, subject, (Binders){0});
}

bool match_pattern(Scope *scope, const Expr *pattern, const Expr *subject) {
  return match_with(scope, pattern, subject, MATCH_AS_WRITTEN) ||
         match_with(scope, pattern, subject, MATCH_AS_MEANT);
}

const char *match_explain(const Scope *scope, const Expr *pattern, const Expr *subject) {
  Scope trial = *scope;
  Matcher matcher = {.scope = &trial};
  if (match(&matcher, pattern, subject, (Binders){0}) || !matcher.pattern) return NULL;
  const char *stranger = remark_on_strangers(scope, pattern, ". A name to be bound ends in `_`.");
  const char *wanted = describe(scope, matcher.pattern);
  const char *found = describe(scope, matcher.subject);
  if (matcher.pattern->kind == EXPR_PATTERN_NAME)
    return arena_format(scope->arena,
                        "`%s` is bound earlier in the pattern, and cannot also stand for `%s`\n",
                        wanted, found);
  if (matcher.pattern == pattern && matcher.subject == subject) return stranger;
  return arena_format(scope->arena, "the pattern has `%s` in the place of `%s`\n%s", wanted, found,
                      stranger ? stranger : "");
}
