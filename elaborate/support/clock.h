/* The time. */
#ifndef SUPPORT_CLOCK_H
#define SUPPORT_CLOCK_H

/* Seconds on a clock that never jumps and that all processes share. */
double clock_seconds(void);

#endif
