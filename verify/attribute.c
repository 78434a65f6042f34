/* Attribute values, and the table of rows that they refer to. */
#include "logic.h"

#include <ctype.h>

/* libxml2 gives each attribute as these five pointers. */
enum { NAME, PREFIX, NAMESPACE, START, END, FIELDS };

enum { MOST_ATTRIBUTES = 7 }; /* a note's */

static const char **fields;
static size_t field_count;
static bool was_read[MOST_ATTRIBUTES];
static VECTOR(Expr *) rows;

void attributes_begin(const unsigned char **given, size_t count) {
  REQUIRE(count <= MOST_ATTRIBUTES, "no element has so many attributes");
  fields = (const char **)given;
  field_count = count * FIELDS;
  memset(was_read, false, sizeof was_read);
}

void attributes_end(void) {
  for (size_t i = 0; i < field_count; i += FIELDS) {
    REQUIRE(!fields[i + PREFIX], "an attribute must have no namespace");
    REQUIRE(was_read[i / FIELDS], "unknown attribute '%.40s'", fields[i + NAME]);
  }
}

static const char **find(const char *name) {
  for (size_t i = 0; i < field_count; i += FIELDS)
    if (same_text(fields[i + NAME], name)) return &fields[i];
  return NULL;
}

bool has_attribute(const char *name) {
  return find(name) != NULL;
}

Value attribute(const char *name) {
  const char **field = find(name);
  REQUIRE(field, "the attribute '%s' is missing", name);
  was_read[(field - fields) / FIELDS] = true;
  return (Value){name, field[START], (size_t)(field[END] - field[START])};
}

size_t count_items(Value list) {
  size_t count = 1;
  for (size_t i = 0; i < list.length; i++) count += list.text[i] == ' ';
  return count;
}

Value next_item(Value *list) {
  Value item = {list->attribute, list->text, 0};
  spend(2);
  while (item.length < list->length && item.text[item.length] != ' ') item.length++;
  const size_t taken = item.length + (item.length < list->length);
  list->text += taken;
  list->length -= taken;
  return item;
}

/* The arguments of a message that says what a value must be, and what it is. */
#define MUST_BE(what, value)                                                                       \
  "'%s' must be " what ", not '%.*s'", (value).attribute,                                          \
      (int)((value).length < 40 ? (value).length : 40), (value).text

static bool are_digits(const char *start, const char *end) {
  for (const char *c = start; c < end; c++)
    if (!isdigit((unsigned char)*c)) return false;
  return start < end;
}

static bool is_natural(const char *start, const char *end) {
  return are_digits(start, end) && (*start != '0' || end - start == 1);
}

static bool is_positive(const char *start, const char *end) {
  return are_digits(start, end) && *start != '0';
}

/* One of more than nine digits is read as UINT32_MAX, which is too large for every use. */
uint32_t as_natural(Value value) {
  REQUIRE(is_natural(value.text, value.text + value.length), MUST_BE("a natural", value));
  if (value.length > 9) return UINT32_MAX;
  uint32_t natural = 0;
  for (size_t i = 0; i < value.length; i++)
    natural = 10 * natural + (uint32_t)(value.text[i] - '0');
  return natural;
}

Label as_label(Value value) {
  const Label label = as_natural(value);
  REQUIRE(label >= 1, MUST_BE("a label", value));
  LIMIT(label, MAX_LABEL, "on a label");
  return label;
}

Expr *as_row(Value value, Sort sort) {
  const uint32_t id = as_natural(value);
  REQUIRE(id >= 1 && id <= rows.count, MUST_BE("an earlier row", value));
  Expr *e = rows.items[id - 1];
  const char *wanted = sort == TERM ? "term" : sort == FORMULA ? "formula" : "program";
  REQUIRE(SHAPES[e->kind].sort == sort, "row %u must be a %s", id, wanted);
  return e;
}

/* Where the value has the mark, or else its end. */
static const char *number_up_to(Value value, char mark) {
  LIMIT(value.length, MAX_NUMBER_LENGTH, "characters in a number");
  const char *found = memchr(value.text, mark, value.length);
  return found ? found : value.text + value.length;
}

static Expr *as_decimal(Value value) {
  const char *point = number_up_to(value, '.'), *end = value.text + value.length;
  const bool fraction_fits = point == end || (are_digits(point + 1, end) && end[-1] != '0');
  REQUIRE(is_natural(value.text, point) && fraction_fits, MUST_BE("a decimal", value));
  return make_leaf(NUMBER, value.text, value.length);
}

const Polynomial *as_rational(Value value) {
  const char *bar = number_up_to(value, '/'), *end = value.text + value.length;
  const bool negative = value.length > 0 && value.text[0] == '-';
  const bool above = negative ? is_positive(value.text + 1, bar) : is_natural(value.text, bar);
  const bool below = bar == end || (is_positive(bar + 1, end) && (end - bar > 2 || bar[1] != '1'));
  REQUIRE(above && below, MUST_BE("a rational", value));
  return polynomial_rational(value.text, bar, end);
}

/* The locale is always "C", so letters are those of ASCII. */
static bool is_name(Value value) {
  static const char *const RESERVED[] = {"abs",  "min",    "max",    "true", "false",   "if",
                                         "else", "forall", "exists", "End",  "Problem", "Theorem"};
  for (size_t i = 0; i < COUNT(RESERVED); i++)
    if (strlen(RESERVED[i]) == value.length && memcmp(RESERVED[i], value.text, value.length) == 0)
      return false;
  for (size_t i = 1; i < value.length; i++)
    if (!isalnum((unsigned char)value.text[i]) && value.text[i] != '_') return false;
  return value.length > 0 && isalpha((unsigned char)value.text[0]);
}

Expr *as_name(Value value) {
  LIMIT(value.length, MAX_VARIABLE_LENGTH, "characters in a variable's name");
  REQUIRE(is_name(value), MUST_BE("a name", value));
  return make_leaf(VARIABLE, value.text, value.length);
}

Member as_member(Value value) {
  const Member member = goal_at(as_label(value));
  REQUIRE(member.formula, MUST_BE("a label that the goal has", value));
  return member;
}

static Expr *as_equations(Value variables, Value rates, size_t count) {
  if (count == 0) return NULL;
  const Expr *x = as_name(next_item(&variables));
  Expr *theta = as_row(next_item(&rates), TERM), *later = as_equations(variables, rates, count - 1);
  REQUIRE(!later || !set_has(later->may, x->index), "the variables of an ODE must be distinct");
  return make_indexed(EQUATION, x->index, theta, later);
}

static Expr *read_equations(void) {
  const Value variables = attribute("variables"), rates = attribute("rates");
  REQUIRE(count_items(variables) == count_items(rates), "there must be as many rates as variables");
  LIMIT(count_items(variables), MAX_DEPTH, "on the depth of an expression: its equations nest");
  return as_equations(variables, rates, count_items(variables));
}

static uint32_t read_index(Kind kind) {
  if (names_variable(kind)) return as_name(attribute("variable"))->index;
  if (kind != POWER && kind != ROOT) return 0;
  const uint32_t index = as_natural(attribute(kind == POWER ? "exponent" : "degree"));
  REQUIRE(kind != ROOT || index >= 2, "the degree of a root must be at least 2");
  LIMIT(index, MAX_EXPONENT, "on an exponent or a degree");
  return index;
}

static Expr *read_expression(Kind kind) {
  if (kind == NUMBER) return as_decimal(attribute("value"));
  if (kind == VARIABLE) return as_name(attribute("name"));
  const char *sorts = SHAPES[kind].of;
  Expr *parts[2] = {NULL, NULL};
  if (sorts[0]) {
    Value of = attribute("of");
    REQUIRE(count_items(of) == strlen(sorts), "'of' must have rows of the sorts %s", sorts);
    for (size_t i = 0; sorts[i]; i++) parts[i] = as_row(next_item(&of), (Sort)sorts[i]);
  }
  if (kind == ODE) return make(ODE, read_equations(), parts[0]);
  return make_indexed(kind, read_index(kind), parts[0], parts[1]);
}

void read_row(const char *element) {
  Kind kind = NUMBER;
  while (kind < EQUATION && !same_text(SHAPES[kind].element, element)) kind++;
  REQUIRE(kind < EQUATION, "'%.40s' is no expression", element);
  const uint32_t id = as_natural(attribute("id"));
  REQUIRE(id == rows.count + 1, "'id' must be the row's position, %zu", rows.count + 1);
  Expr *e = read_expression(kind);
  PUSH(rows, e);
}
