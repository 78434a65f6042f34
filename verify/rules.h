/* The rules of section 6. */
#ifndef VERIFY_RULES_H
#define VERIFY_RULES_H

typedef struct {
  const char *step;
  void (*apply)(void); /* reads the attributes, checks the current goal, and makes the premises */
} Rule;

/* NULL if there is no such step. */
const Rule *rule_named(const char *step);

#endif
