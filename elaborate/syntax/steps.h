/* The grammar of proofs. */
#ifndef SYNTAX_STEPS_H
#define SYNTAX_STEPS_H

#include "syntax/resolve.h"

enum { MAX_BLOCK_DEPTH = 1000, MAX_OPERAND_DEPTH = 100 };

/* Reads from the word `Proof` to its `End.`. Faults go to the resolver's entry. */
const Block *parse_proof(Parser parser, Resolver *resolver);

/* An expression or pattern of the sort, or of any for SORT_OTHER. */
Phrase parse_phrase(Parser *parser, Resolver *resolver, Sort sort);
/* An item of `using`, or the right side of `note`. */
Operand parse_operand(Parser *parser, Resolver *resolver);
/* Whether the word `by` here starts a method, and is not a name. */
bool at_method(const Parser *parser);

#endif
