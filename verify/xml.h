/* The XML that section 2 allows, as a stream of events. */
#ifndef VERIFY_XML_H
#define VERIFY_XML_H

#include "check.h"

#include <stdio.h>

/* Any of these may reject. `start` must read each of the element's attributes. */
typedef struct {
  void (*start)(const char *element);
  void (*end)(void);
  void (*text)(void); /* other than white space */
} Events;

/* Whether the whole file was read and nothing was rejected. If not, `rejection` says why. */
bool xml_read(FILE *file, const Events *events);

/* The line that has been reached, or at which the reading failed. */
int xml_line(void);

#endif
