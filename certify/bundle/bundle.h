/* `kaisar bundle`. */
#ifndef CERTIFY_BUNDLE_BUNDLE_H
#define CERTIFY_BUNDLE_BUNDLE_H

#include "certify/options.h"
#include "logic/expr.h"

ExitStatus command_bundle(Pool *pool, const Options *options);

#endif
