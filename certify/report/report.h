/* `kaisar report`. */
#ifndef CERTIFY_REPORT_REPORT_H
#define CERTIFY_REPORT_REPORT_H

#include "certify/options.h"
#include "logic/expr.h"

ExitStatus command_report(Pool *pool, const Options *options);

#endif
