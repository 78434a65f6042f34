/* The report: one self-contained page about an accepted certificate. */
#ifndef CERTIFY_REPORT_PAGE_H
#define CERTIFY_REPORT_PAGE_H

#include "certify/report/accepted.h"

/* The same certificate under the same name always gives the same page. If it cannot be read back,
   the page has only what the verifier printed, and there is a warning. */
Text page_of(const Accepted *certificate);

#endif
