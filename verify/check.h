/* The one way in which anything is refused, and the limits of section 9. */
#ifndef VERIFY_CHECK_H
#define VERIFY_CHECK_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Every check is one of these two. Neither returns unless the check passes. */
#define REQUIRE(condition, ...) ((condition) ? (void)0 : reject(__VA_ARGS__))
#define LIMIT(amount, most, what)                                                                  \
  REQUIRE((amount) <= (most), "beyond the limit of %llu %s", (unsigned long long)(most), what)

#define MAX_DEPTH 10000
#define MAX_LABEL 4000000
#define MAX_EXPONENT 10000
#define MAX_NUMBER_LENGTH 100000
#define MAX_VARIABLE_LENGTH 255
#define MAX_NAME_BYTES 1000
#define MAX_STATEMENT_BYTES 4000000
#define MAX_FILE_BYTES 500000000
#define MAX_TAG_BYTES 8000000
#define MAX_TAG_EQUALS 20000
#define MAX_MONOMIALS 200000
#define MAX_COEFFICIENT_BITS 1000000
#define MAX_MEMORY 700000000
#define MAX_THEOREM_WORK 1000000000
#define MAX_FILE_WORK 20000000000

#define OUT_OF_MEMORY "out of memory: beyond the limit that the system sets"

/* Runs the action. If a check in it fails, returns false at once, and `rejection` says why. */
bool attempt(void (*action)(void *), void *argument);
const char *rejection(void);

/* Ends the innermost attempt; or the program, if there is none. */
_Noreturn void reject(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* Ends the program with status 1. */
_Noreturn void give_up(const char *why);

/* Whatever can take time out of proportion to the file pays for it, in units of work. */
void spend(uint64_t units);
void work_start_file(void);
void work_start_theorem(void);

#endif
