/* The rules of proof, in words for someone who has not read the specification. */
#ifndef CERTIFY_REPORT_GLOSSARY_H
#define CERTIFY_REPORT_GLOSSARY_H

#include "logic/derivation.h"

typedef struct {
  const char *title, *meaning;
  /* For a rule with several premises, what each is for. A premise without a name carries on the
     branch that the step is in. */
  const char *branches[MAX_PREMISES];
  const char *family; /* the class that colours those branches */
} Gloss;

const Gloss *glossary(Rule rule);

#endif
