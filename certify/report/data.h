/* The steps of a proof as JSON, from which the page's script draws the tree and the goals. */
#ifndef CERTIFY_REPORT_DATA_H
#define CERTIFY_REPORT_DATA_H

#include "certify/report/replay.h"

/* Replays as many steps as fit in about `room` bytes, and adds them. The JSON of both functions
   can stand inside a script element. */
void add_proof_data(Text *html, Replay *replay, size_t room);
void add_glossary_data(Text *html);

#endif
