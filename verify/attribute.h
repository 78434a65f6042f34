/* The attributes of the element that is being read, by the types of section 2. */
#ifndef VERIFY_ATTRIBUTE_H
#define VERIFY_ATTRIBUTE_H

#include "goal.h"

/* A value, or what is left of a list. */
typedef struct {
  const char *attribute, *text;
  size_t length;
} Value;

/* Takes the attributes as libxml2 gives them. `attributes_end` rejects any that was not read. */
void attributes_begin(const unsigned char **fields, size_t count);
void attributes_end(void);

bool has_attribute(const char *name);
Value attribute(const char *name);

/* A list has one item more than it has spaces. `next_item` takes the first off it. */
size_t count_items(Value list);
Value next_item(Value *list);

uint32_t as_natural(Value value);
Label as_label(Value value);
Expr *as_row(Value value, Sort sort);
Expr *as_decimal(Value value);
Expr *as_name(Value value);
const struct Polynomial *as_rational(Value value, Arena *arena);

/* The formula of the current goal at the label. */
Member as_member(Value value);

/* Reads the element, which is of that kind, as the next row of the table (section 3). */
void read_row(Kind kind);
void rows_release(void);

#endif
