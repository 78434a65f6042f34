/* The table of a proof's ghost variables. */
#ifndef CERTIFY_REPORT_GHOSTS_H
#define CERTIFY_REPORT_GHOSTS_H

#include "certify/report/replay.h"

void add_ghosts(Text *html, const Replay *replay);

#endif
