/* Writes large valid certificates, for tests and benchmarks.
   Usage: generate mixed STEPS | context STEPS | program STATEMENTS | squares MONOMIALS */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <gmp.h>

static long rows;

/* The format has the element, a space, and its attributes. */
__attribute__((format(printf, 1, 2))) static long row(const char *format, ...) {
  const int length = (int)strcspn(format, " ");
  va_list arguments;
  va_start(arguments, format);
  printf("<%.*s id=\"%ld\"", length, format, ++rows);
  vprintf(format + length, arguments);
  puts("/>");
  va_end(arguments);
  return rows;
}

static long binary(const char *element, long a, long b) {
  printf("<%s id=\"%ld\" of=\"%ld %ld\"/>\n", element, ++rows, a, b);
  return rows;
}

static void start_proof(long formula) {
  printf("</expressions>\n<proof formula=\"%ld\">\n", formula);
}

/* Closes the goal with the sum of the facts at the labels, of which there are two or three. */
static void add_facts(int first, int second, int third) {
  printf("<arith><fact at=\"%d\"/><fact at=\"%d\"/>", first, second);
  if (third) printf("<fact at=\"%d\"/>", third);
  printf("<sum lines=\"1 2%s\" by=\"1 1%s\"/></arith>\n", third ? " 3" : "", third ? " 1" : "");
}

/* Lemmas x >= c -> [x := x+1;]([{x' = v & v >= 0}]x >= c & [{x := x+1;}*]x >= c), each with its own
 * c. */
static void mixed(long steps) {
  enum { STEPS_EACH = 13, ROWS_EACH = 7 };
  const long count = steps / STEPS_EACH, x = row("variable name=\"x\""),
             v = row("variable name=\"v\"");
  const long zero = row("number value=\"0\""), one = row("number value=\"1\"");
  const long add_one = row("assignment variable=\"x\" of=\"%ld\"", binary("add", x, one));
  const long repeat = row("repeat of=\"%ld\"", add_one), domain = binary("greater-equal", v, zero);
  const long ode = row("ode variables=\"x\" rates=\"%ld\" of=\"%ld\"", v, domain),
             truth = row("true");
  for (long i = 0; i < count; i++) {
    const long bound = binary("greater-equal", x, row("number value=\"%ld.5\"", i));
    const long flows = binary("box", ode, bound),
               both = binary("and", flows, binary("box", repeat, bound));
    binary("implies", bound, binary("box", add_one, both));
  }
  start_proof(truth);
  for (long i = 0, before = truth; i < count; i++, before += ROWS_EACH) {
    printf("<note kind=\"position\" line=\"%ld\" column=\"3\"/>\n", i + 1);
    printf("<cut formula=\"%ld\" as=\"2\"/>\n<implies-right at=\"2\" as=\"3\"/>\n",
           before + ROWS_EACH);
    puts("<assign-eq at=\"2\" as=\"4\" ghost=\"old\"/>\n<and-right at=\"2\"/>\n<dI at=\"2\" "
         "as=\"5\"/>");
    add_facts(3, 4, 2);
    add_facts(5, 2, 0);
    printf("<loop at=\"2\" as=\"5\" formula=\"%ld\"/>\n", before + 2);
    add_facts(3, 4, 2);
    puts("<assign at=\"2\"/>");
    add_facts(5, 2, 0);
    puts("<id at=\"5\" with=\"2\"/>\n<weaken at=\"2\"/>");
  }
  puts("<true-right at=\"1\"/>");
}

/* A context that gains a formula and a variable every eight steps, which branch, rename and forget.
 */
static void context(long steps) {
  enum { STEPS_EACH = 8 };
  const long c = row("variable name=\"c\""), truth = row("true");
  const long ode = row("ode variables=\"x\" rates=\"%ld\" of=\"%ld\"", c, truth);
  const long lemma = binary("box", row("any variable=\"x\""), binary("box", ode, truth));
  start_proof(truth);
  for (long i = 0; i < steps / STEPS_EACH; i++) {
    printf("<ghost as=\"%ld\" ghost=\"g%ld\" term=\"%ld\"/>\n", i + 4, i, c);
    printf("<cut formula=\"%ld\" as=\"2\"/>\n<unfold at=\"2\"/>\n", lemma);
    printf("<forall-right at=\"2\" ghost=\"x%ld\"/>\n<dW at=\"2\" as=\"3\"/>\n", i);
    puts("<weaken at=\"3\"/>\n<true-right at=\"2\"/>\n<weaken at=\"2\"/>");
  }
  puts("<true-right at=\"1\"/>");
}

/* [x1 := x0+1; x2 := x1+1; ...]xn > x0, by an equation for each statement and one long sum. */
static void program(long count) {
  const long one = row("number value=\"1\""), first = row("variable name=\"x0\"");
  long rest = 0;
  for (long i = count; i > 0; i--) {
    const long value = binary("add", row("variable name=\"x%ld\"", i - 1), one);
    const long statement = row("assignment variable=\"x%ld\" of=\"%ld\"", i, value);
    rest = rest ? binary("sequence", statement, rest) : statement;
  }
  start_proof(binary("box", rest, binary("greater", row("variable name=\"x%ld\"", count), first)));
  for (long i = 1; i <= count; i++)
    printf("%s<assign-eq at=\"1\" as=\"%ld\" ghost=\"old\"/>\n",
           i < count ? "<unfold at=\"1\"/>\n" : "", i + 1);
  puts("<arith>");
  for (long i = 1; i <= count + 1; i++) printf("<fact at=\"%ld\"/>\n", i);
  printf("<sum lines=\"1");
  for (long i = 2; i <= count + 1; i++) printf(" %ld", i);
  printf("\" by=\"1");
  for (long i = 2; i <= count + 1; i++) printf(" 1");
  puts("\"/></arith>");
}

/* A dense positive definite quadratic form is not negative. The witness is its exact LDL
   decomposition, whose fractions gain digits with each square, as those from a rounded solver do.
 */
static void squares(long count) {
  const size_t n = (size_t)count;
  mpq_t *gram = calloc(n * n, sizeof *gram), ratio, product;
  mpq_inits(ratio, product, NULL);
  for (size_t i = 0; i < n; i++) row("variable name=\"x%zu\"", i);
  long form = row("number value=\"0\"");
  const long zero = form;
  unsigned long random = 1;
  for (size_t i = 0; i < n; i++) {
    long part = zero;
    for (size_t j = i; j < n; j++) {
      random = (random * 48271) % 2147483647;
      const unsigned long entry = random % 1000 + (i == j ? 1000 * n : 0);
      mpq_init(gram[i * n + j]);
      mpq_set_ui(gram[i * n + j], entry, 1);
      const long coefficient = row("number value=\"%lu\"", i == j ? entry : 2 * entry);
      part = binary("add", part, binary("multiply", coefficient, (long)j + 1));
    }
    form = binary("add", form, binary("multiply", (long)i + 1, part));
  }
  start_proof(binary("greater-equal", form, zero));
  puts("<arith><fact at=\"1\"/>");
  for (size_t i = 0; i < n; i++) {
    printf("<square terms=\"%zu", i + 1);
    for (size_t j = i + 1; j < n; j++) printf(" %zu", j + 1);
    printf("\" by=\"1");
    for (size_t j = i + 1; j < n; j++) {
      mpq_div(ratio, gram[i * n + j], gram[i * n + i]);
      gmp_printf(" %Qd", ratio);
      for (size_t k = j; k < n; k++) {
        mpq_mul(product, ratio, gram[i * n + k]);
        mpq_sub(gram[j * n + k], gram[j * n + k], product);
      }
    }
    puts("\"/>");
  }
  printf("<sum lines=\"1");
  for (size_t i = 0; i < n; i++) printf(" %zu", i + 2);
  printf("\" by=\"1");
  for (size_t i = 0; i < n; i++) gmp_printf(" %Qd", gram[i * n + i]);
  puts("\"/></arith>");
  for (size_t i = 0; i < n; i++)
    for (size_t j = i; j < n; j++) mpq_clear(gram[i * n + j]);
  mpq_clears(ratio, product, NULL);
  free(gram);
}

int main(int argc, char **argv) {
  static const struct {
    const char *name;
    void (*write)(long);
  } SHAPES[] = {{"mixed", mixed}, {"context", context}, {"program", program}, {"squares", squares}};
  const long size = argc == 3 ? strtol(argv[2], NULL, 10) : 0;
  for (size_t i = 0; size > 0 && i < sizeof SHAPES / sizeof *SHAPES; i++) {
    if (strcmp(argv[1], SHAPES[i].name) != 0) continue;
    printf("<certificate version=\"1\">\n<theorem name=\"%s\">\n<expressions>\n", argv[1]);
    SHAPES[i].write(size);
    puts("</proof>\n</theorem>\n</certificate>");
    return fflush(stdout) != 0;
  }
  fputs("Usage: generate mixed|context|program|squares SIZE\n", stderr);
  return 2;
}
