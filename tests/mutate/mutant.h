/* Included before each file of the verifier, to make one build serve for every mutant. The check at
   the FILE:LINE that the variable MUTANT names passes whatever happens. */
#ifndef TESTS_MUTATE_MUTANT_H
#define TESTS_MUTATE_MUTANT_H

#include "../../verify/support.h"

static inline bool is_disabled(const char *site) {
  const char *mutant = getenv("MUTANT");
  return mutant && strcmp(mutant, site) == 0;
}

#define SPELT(line) #line
#define SITE(line) __FILE__ ":" SPELT(line)

#undef REQUIRE
#define REQUIRE(condition, ...)                                                                    \
  ((condition) || is_disabled(SITE(__LINE__)) ? (void)0 : reject(__VA_ARGS__))

#endif
