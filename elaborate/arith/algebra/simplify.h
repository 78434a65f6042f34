/* Making a store smaller without making it satisfiable. */
#ifndef ARITH_ALGEBRA_SIMPLIFY_H
#define ARITH_ALGEBRA_SIMPLIFY_H

#include "arith/algebra/store.h"

/* Cancels factors whose signs are known, solves equations for atoms, and eliminates the atoms that
   occur only linearly. If `bold`, it also takes steps that raise degrees or add facts. Returns
   whether it changed the store. */
bool store_simplify(Store *store, bool bold);

#endif
