/* A picture of a proof's branches, as SVG. */
#ifndef CERTIFY_REPORT_SHAPE_H
#define CERTIFY_REPORT_SHAPE_H

#include "certify/report/replay.h"

void add_shape(Text *html, const Replay *replay);

#endif
