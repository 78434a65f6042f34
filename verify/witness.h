/* The step `arith` (section 7). */
#ifndef VERIFY_WITNESS_H
#define VERIFY_WITNESS_H

void witness_begin(void);
void witness_line(const char *element); /* reads the attributes */
void witness_end(void);                 /* rejects unless the lines refute the goal */

void witness_release(void);

#endif
