/* The ways in which a formula splits, and which arm takes which part. */
#ifndef KAISAR_SPLIT_H
#define KAISAR_SPLIT_H

#include "kaisar/match.h"

typedef struct {
  const Expr *whole;
  bool any_one;        /* one part is enough for the whole, as with `|` */
  ExprKind connective; /* joins neighbouring leaves into one part */
  Exprs leaves;        /* programs if the connective is a choice */
  size_t boxes;        /* how many boxes of the whole the leaves stand under */
} Split;

typedef VECTOR(Split) Splits;

/* In order of preference. */
Splits splits_of(const Scope *scope, const Expr *formula);

/* An arm, and the run of leaves that it has been given, if `count` is not 0. */
typedef struct {
  const Arm *arm;
  const Expr *pattern;
  size_t first, count;
} Share;

typedef VECTOR(Share) Shares;

/* A share for each arm of the current step. False after a failure. */
bool shares_of_step(const Scope *scope, Shares *shares);

/* Gives every leaf to one arm that matches, and some leaves to every arm. */
bool split_share_out(const Scope *scope, const Split *split, Shares shares, Leniency leniency);
/* Gives leaves to as many arms as it can, and returns how many. */
size_t split_share_some(const Scope *scope, const Split *split, Shares shares, Leniency leniency);
/* Reports each arm that has no leaves and, if `all_needed`, each leaf that has no arm. */
void split_report(const Scope *scope, const Split *split, Shares shares, bool all_needed);

/* The goal that a share stands for. */
const Expr *split_formula(const Scope *scope, const Split *split, const Share *share);
/* Binds the names of the share's pattern. */
void split_bind(Scope *scope, const Split *split, const Share *share);
/* Closes a goal that has the whole at the first label, and its shares opposite at the others. */
bool split_close(const Scope *scope, const Split *split, Goal *goal, Labels labels);

#endif
