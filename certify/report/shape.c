/* A picture of a proof: its steps run from left to right, and each branch is a bar over its steps,
   below the branch that it is part of. */
#include "certify/report/shape.h"

#include <string.h>

/* In pixels, on a picture of the usual width. */
enum { WIDTH = 1100, ROW = 17, LETTER = 8, MOST_ROWS = 16 };

static void add_bar(Text *html, const Branch *branch, size_t all_steps) {
  const size_t steps = branch->last + 1 - branch->first;
  const size_t pixels = steps * WIDTH / all_steps;
  text_format(html,
              "<svg class=\"%s\" data-step=\"%zu\" x=\"%.2f%%\" width=\"%.2f%%\" y=\"%zu\" "
              "height=\"%d\"><title>%s: steps %zu to %zu</title>"
              "<rect width=\"100%%\" height=\"100%%\"/>",
              branch->family, branch->first,
              100.0 * (double)(branch->first - 1) / (double)all_steps,
              100.0 * (double)steps / (double)all_steps, branch->level * ROW, ROW, branch->title,
              branch->first, branch->last);
  if (pixels > LETTER * strlen(branch->title))
    text_format(html, "<text x=\"5\" y=\"12\">%s</text>", branch->title);
  text_add(html, "</svg>\n");
}

void add_shape(Text *html, const Replay *replay) {
  const size_t steps = replay->steps.count;
  Text bars = {0};
  size_t rows = 0;
  for (size_t i = 0; steps > 0 && i < replay->branches.count; i++) {
    const Branch *branch = &replay->branches.items[i];
    if (branch->level >= MOST_ROWS || (branch->last + 1 - branch->first) * WIDTH < 2 * steps)
      continue;
    if (branch->level >= rows) rows = branch->level + 1;
    add_bar(&bars, branch, steps);
  }
  text_format(html,
              "<svg class=\"shape\" role=\"img\" aria-label=\"The branches of the proof\" "
              "width=\"100%%\" height=\"%zu\">\n%s</svg>",
              rows * ROW, text_string(&bars));
  text_release(&bars);
}
