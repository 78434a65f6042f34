/* The commands that read a source file, which is their one operand. */
#ifndef CERTIFY_COMMANDS_H
#define CERTIFY_COMMANDS_H

#include "certify/options.h"
#include "logic/expr.h"

ExitStatus command_certify(Pool *pool, const Options *options);
ExitStatus command_check(Pool *pool, const Options *options);
ExitStatus command_list(Pool *pool, const Options *options);
ExitStatus command_claim(Pool *pool, const Options *options);

#endif
