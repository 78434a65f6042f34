/* Stores: facts that are to be refuted together, and the signs that follow from them. */
#ifndef ARITH_ALGEBRA_STORE_H
#define ARITH_ALGEBRA_STORE_H

#include "arith/algebra/fact.h"

/* The signs that a polynomial can have. Unless that is any, the fact says so: of the polynomial,
   or of its negation if the signs include the negative and not the positive. */
typedef struct {
  Signs signs;
  Fact fact;
} Known;

/* What a fact about a constant multiple of a polynomial says of that polynomial. */
Known known_from(Algebra *algebra, Fact fact, const Poly *poly);

/* Lives in the algebra's arena. */
typedef struct {
  Algebra *algebra;
  Facts facts;  /* with coprime integer coefficients; no two are about one polynomial */
  Known *atoms; /* what the facts about single atoms say */
  Fact absurd;  /* a contradiction, once one is found */
} Store;

Store store_new(Algebra *algebra);
Store store_copy(const Store *store);

/* Returns whether the fact was news. */
bool store_add(Store *store, Fact fact);
/* Takes the facts that have the atom out of the store. */
Facts store_take(Store *store, size_t atom);
void store_remove(Store *store, size_t place);
/* Takes out some facts that share no atom with the rest: if there is a choice, those nearest to the
   goal. The store is not empty. */
Store store_take_part(Store *store);

Signs monomial_signs(const Store *store, const Exponent *exponents);
/* That the monomial or its negation is non-negative; and positive, if that is known and `strict`.
 */
Fact monomial_fact(const Store *store, const Exponent *exponents, bool strict);

/* The same for the size of a term whose monomial has a sign. */
Fact term_fact(const Store *store, Poly *poly, size_t term, bool strict);

/* The signs of the coefficient of a power of an atom, from the signs of its terms. */
Signs coefficient_signs(const Store *store, Poly *poly, size_t atom, unsigned exponent);
/* The signs of a polynomial from the signs of its terms, */
Signs evident_signs(const Store *store, Poly *poly);
/* or from a fact about just that polynomial. */
Known store_sign(const Store *store, Poly *poly);

#endif
